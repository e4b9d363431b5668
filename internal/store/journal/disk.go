//go:build !unreliabledisk

package journal

import "os"

func writeDurably(f *os.File, data []byte, offset int64) error {
	if _, err := f.WriteAt(data, offset); err != nil {
		return err
	}
	return f.Sync()
}
