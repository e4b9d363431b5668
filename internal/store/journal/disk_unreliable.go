//go:build unreliabledisk

package journal

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"syscall"
	"time"
)

// writeDurably, in a binary built for the power-cut tests, leaves in the file
// only what a disk might have kept of a write until the sync returns: nothing,
// and then some of its sectors. Killing the process is then a power cut.
//
// The sync fails while the file named by UNRELIABLE_DISK_FAILS exists. As on Linux, the
// data can then be read, and no later sync saves it. Until it is written again, an
// empty file named PATH.unsaved.OFFSET.SIZE tells a test what a power cut would take.
func writeDurably(f *os.File, data []byte, offset int64) error {
	const sectorBytes, inFlight = 512, 500 * time.Microsecond
	unsaved := fmt.Sprintf("%s.unsaved.%d.%d", f.Name(), offset, len(data))

	time.Sleep(inFlight)
	if _, err := os.Stat(os.Getenv("UNRELIABLE_DISK_FAILS")); err == nil {
		_, err := f.WriteAt(data, offset)
		return errors.Join(&os.PathError{Op: "sync", Path: f.Name(), Err: syscall.EIO}, err, os.WriteFile(unsaved, nil, 0o600))
	}
	start := rand.IntN(len(data))
	if _, err := f.WriteAt(data[start:min(start+4*sectorBytes, len(data))], offset+int64(start)); err != nil {
		return err
	}
	time.Sleep(inFlight)
	_, err := f.WriteAt(data, offset)
	return errors.Join(err, os.RemoveAll(unsaved))
}
