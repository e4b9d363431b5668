package check

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

// File checks a file, or standard input if the path is "-", and writes the report.
func File(path string, options Options, style Style, w io.Writer) (faults int, err error) {
	file, err := textfile.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close() //nolint:errcheck // only read
	in, out := withProgress(file, w)
	r := NewReport(out, style)
	if err = Run(in, options, r.Add); err != nil {
		err = fmt.Errorf("%s: %w", file.Name(), err)
	} else {
		r.Summarise()
	}
	return r.Faults(), cmp.Or(err, r.Flush())
}

// withProgress shows a bar on a terminal while a long file is read.
func withProgress(file *os.File, out io.Writer) (io.Reader, io.Writer) {
	const longFileBytes = 8 << 20
	info, err := file.Stat()
	if err != nil || info.Size() < longFileBytes || !term.IsTerminal(int(os.Stderr.Fd())) {
		return file, out
	}
	bar := progressbar.NewOptions64(info.Size(),
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("checking"), progressbar.OptionShowBytes(true),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	reader := progressbar.NewReader(file, bar)
	return &reader, underBar{out, bar}
}

// underBar clears the bar before each write, since both may share the terminal.
type underBar struct {
	io.Writer
	bar *progressbar.ProgressBar
}

func (w underBar) Write(p []byte) (int, error) {
	_ = w.bar.Clear() // a bar that cannot be drawn is no reason to stop
	return w.Writer.Write(p)
}
