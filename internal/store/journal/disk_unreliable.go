//go:build unreliabledisk

package journal

import (
	"math/rand/v2"
	"os"
	"syscall"
	"time"
)

// writeDurably, in a binary built for the power-cut tests, leaves in the file
// only what a disk might have kept of a write until the sync returns: nothing,
// and then some of its sectors. Killing the process is then a power cut.
//
// The sync fails while the file named by UNRELIABLE_DISK_FAILS exists.
func writeDurably(f *os.File, data []byte) error {
	const sectorBytes, inFlight = 512, 500 * time.Microsecond
	info, err := f.Stat()
	if err != nil {
		return err
	}
	disk, err := os.OpenFile(f.Name(), os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { _ = disk.Close() }()

	time.Sleep(inFlight)
	if _, err := os.Stat(os.Getenv("UNRELIABLE_DISK_FAILS")); err == nil {
		return &os.PathError{Op: "sync", Path: f.Name(), Err: syscall.EIO}
	}
	start := rand.IntN(len(data))
	if _, err := disk.WriteAt(data[start:min(start+4*sectorBytes, len(data))], info.Size()+int64(start)); err != nil {
		return err
	}
	time.Sleep(inFlight)
	_, err = disk.WriteAt(data, info.Size())
	return err
}
