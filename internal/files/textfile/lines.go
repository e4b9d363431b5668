package textfile

import (
	"bufio"
	"bytes"
	"io"
)

// Lines reads lines that end in LF, CR LF or CR. A line longer than the limit
// comes in pieces, each with the same number.
type Lines struct {
	scanner     *bufio.Scanner
	limit       int
	breakBefore []byte

	number     int
	unfinished bool
}

// NewLines reads lines of up to limit bytes. A longer one is broken before the
// last breakBefore that fits, if that is given and there is one.
func NewLines(r io.Reader, limit int, breakBefore string) *Lines {
	l := &Lines{scanner: bufio.NewScanner(r), limit: limit, breakBefore: []byte(breakBefore)}
	l.scanner.Buffer(make([]byte, min(limit, bufferBytes)), limit)
	l.scanner.Split(l.split)
	return l
}

// Next moves to the next line or piece. At the end or on an error it returns false.
func (l *Lines) Next() bool {
	if !l.unfinished {
		l.number++
	}
	return l.scanner.Scan()
}

// Bytes is the line without its ending. The caller may change it, until Next.
func (l *Lines) Bytes() []byte { return l.scanner.Bytes() }

// Number counts lines from 1.
func (l *Lines) Number() int { return l.number }

// Unfinished reports whether more pieces of this line follow.
func (l *Lines) Unfinished() bool { return l.unfinished }

// Err is the error that stopped the reading, or nil at the end of the input.
func (l *Lines) Err() error { return l.scanner.Err() }

func (l *Lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	l.unfinished = false
	line, _, hasLF := bytes.Cut(data, []byte{'\n'})
	cr := bytes.IndexByte(line, '\r')
	switch {
	case hasLF && cr < 0:
		return len(line) + 1, line, nil
	case hasLF && cr == len(line)-1:
		return len(line) + 1, line[:cr], nil
	case cr >= 0 && (cr < len(data)-1 || atEOF): // a CR at the buffer's end may yet have its LF
		return cr + 1, line[:cr], nil
	case atEOF && len(data) > 0:
		return len(data), data, nil
	case len(data) < l.limit:
		return 0, nil, nil
	}
	l.unfinished = true
	end := bytes.LastIndex(data[:len(data)-1], l.breakBefore)
	if end <= 0 {
		end = len(data) - 1
	}
	return end, data[:end], nil
}
