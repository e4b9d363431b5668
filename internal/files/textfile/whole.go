package textfile

import (
	"fmt"
	"io"
	"io/fs"
	"os"
)

// ReadFile is [os.ReadFile] for a file of at most limit bytes. It reads no further into a longer one.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	content, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(content)) > limit {
		return nil, &fs.PathError{Op: "read", Path: path, Err: fmt.Errorf("the file is over the limit of %s", Size(limit))}
	}
	return content, err
}

// Size shows a limit, which is a whole number of KiB, MiB or GiB.
func Size(bytes int64) string {
	unit := 0
	for bytes >>= 10; bytes >= 1<<10 && unit < 2; bytes >>= 10 {
		unit++
	}
	return fmt.Sprintf("%d %ciB", bytes, "KMG"[unit])
}
