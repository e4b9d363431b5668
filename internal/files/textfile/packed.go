package textfile

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"io"
)

const (
	// Past freeBytes, a file may unpack to maxRatio times its size. B3's reports
	// unpack to about 45 times theirs, and a file made to exhaust its reader to 1,000.
	freeBytes = 32 << 20
	maxRatio  = 200

	// maxArchiveBytes bounds a zip archive, which is held in memory, still
	// compressed, because its index is at its end.
	maxArchiveBytes = 256 << 20
	maxArchiveParts = 1000
)

var errRatio = fmt.Errorf("the file unpacks to over %d times its size, which is the limit", maxRatio)

// Meter holds all that is unpacked from one file, through any number of layers, to the limits.
type Meter struct {
	// Limit is the most that may be unpacked, or zero for any amount.
	Limit int64

	packed, unpacked int64
}

// Packed counts what is read from the file itself.
func (m *Meter) Packed(r io.Reader) io.Reader {
	return counted{r, func(n int64) error { m.packed += n; return nil }}
}

// Unpacked counts what is read from inside it, and fails once that is too much.
func (m *Meter) Unpacked(r io.Reader) io.Reader { return counted{r, m.Add} }

// Add counts bytes as unpacked.
func (m *Meter) Add(n int64) error {
	switch m.unpacked += n; {
	case m.Limit != 0 && m.unpacked > m.Limit:
		return fmt.Errorf("the file's content is over the limit of %s", Size(m.Limit))
	case m.unpacked > max(freeBytes, maxRatio*m.packed):
		return errRatio
	}
	return nil
}

type counted struct {
	io.Reader
	count func(int64) error
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if tooMuch := c.count(int64(n)); tooMuch != nil {
		return 0, tooMuch
	}
	return n, err
}

// IsArchive reports whether the unread input is a zip archive, as a workbook is.
func IsArchive(in *bufio.Reader) bool {
	return StartsWith(in, "PK\x03\x04") || StartsWith(in, "PK\x05\x06")
}

// Archive is a zip archive in memory.
type Archive struct {
	*zip.Reader
	Content []byte
	// Unpacked is the size of its parts together. None can be read past the size that it declares.
	Unpacked int64
}

// ReadArchive refuses, by its index, an archive that is over the limits.
func ReadArchive(r io.Reader) (*Archive, error) {
	content, err := io.ReadAll(io.LimitReader(r, maxArchiveBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(content) > maxArchiveBytes:
		return nil, fmt.Errorf("the archive is over the limit of %s; extract it first", Size(maxArchiveBytes))
	case bytes.Count(content, []byte("PK\x01\x02")) > maxArchiveParts: // before the index is parsed into memory
		return nil, fmt.Errorf("the archive has over %d parts, which is the limit", maxArchiveParts)
	}
	a := &Archive{Content: content}
	if a.Reader, err = zip.NewReader(bytes.NewReader(content), int64(len(content))); err != nil {
		return nil, fmt.Errorf("the archive is cut short or damaged: %w", err)
	}
	for _, part := range a.File {
		a.Unpacked += int64(min(part.UncompressedSize64, 1<<50))
	}
	return a, (&Meter{packed: int64(len(content))}).Add(a.Unpacked)
}
