package harness

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gofrs/flock"
)

// root is the checkout, as seen from a package of tests.
const root = "../.."

var (
	// Binary is the path of the program, which Main builds.
	Binary string
	// UnreliableBinary builds the program on a disk that keeps only what was synced.
	UnreliableBinary = sync.OnceValues(func() (string, error) { return build("unreliabledisk") })

	buildDir string
)

// Main builds the program and runs a package's tests. Each TestMain calls it.
func Main(m *testing.M) {
	// These tests mostly wait, so more can run at once than there are cores. Under the race detector they mostly work.
	parallel := "8"
	if raceDetector() {
		parallel = "4"
	}
	if err := flag.Set("test.parallel", parallel); err != nil {
		panic(err)
	}
	var err error
	if buildDir, err = sharedDir(); err != nil {
		// With no cache to write to, the package links a program for itself.
		buildDir, err = os.MkdirTemp("", "fixcall-tests")
		defer func() { _ = os.RemoveAll(buildDir) }()
	}
	if err == nil {
		Binary, err = build("")
	}
	if err != nil {
		panic(err)
	}
	m.Run()
}

// sharedDir is where this checkout's programs are kept between packages and between runs.
func sharedDir() (string, error) {
	checkout, err := filepath.Abs(root)
	if err != nil {
		return "", err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	key := sha256.Sum256([]byte(checkout))
	dir := filepath.Join(cache, "fixcall", "tests", fmt.Sprintf("%x", key[:8]))
	dropOrphans(filepath.Dir(dir))
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	// This shows that the folder can be written to, and tells a reader whose it is.
	return dir, os.WriteFile(filepath.Join(dir, "checkout"), []byte(checkout+"\n"), 0o600)
}

// dropOrphans removes the programs of checkouts that have gone.
func dropOrphans(shared string) {
	labels, _ := filepath.Glob(filepath.Join(shared, "*", "checkout"))
	for _, label := range labels {
		text, _ := os.ReadFile(label)
		checkout, whole := strings.CutSuffix(string(text), "\n") // it may be being written
		if _, err := os.Stat(checkout); whole && errors.Is(err, fs.ErrNotExist) {
			_ = os.RemoveAll(filepath.Dir(label)) // the next run tries again
		}
	}
}

// build brings the program up to date, with the race detector if the tests have it.
func build(tags string) (string, error) {
	race := raceDetector()
	path := filepath.Join(buildDir, fmt.Sprintf("fixcall,tags=%s,race=%t", tags, race))
	lock := flock.New(path + ".lock")
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer func() { _ = lock.Unlock() }()

	// Other packages may be running the program, so go build works on a second name
	// for it: it leaves that alone if it is up to date, and else unlinks it first.
	next := path + ".next"
	_ = os.Remove(next)     // an interrupted build may have left it
	_ = os.Link(path, next) // without it, the program is linked afresh
	cmd := exec.Command("go", "build", "-buildvcs=false", "-tags="+tags, fmt.Sprint("-race=", race), "-o", next, "./cmd/fixcall")
	cmd.Dir = root
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the program: %w\n%s", err, output)
	}
	// Renaming does nothing where both names are one file.
	return path, errors.Join(os.Rename(next, path), os.RemoveAll(next))
}

func raceDetector() bool {
	info, _ := debug.ReadBuildInfo()
	return slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// Environment keeps the developer's own settings out of a test.
func Environment(extra []string) []string {
	touchSources()
	return append(slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "FIXCALL_") }), extra...)
}

// touchSources tells go test's cache that results depend on the program's source, which it cannot know.
var touchSources = sync.OnceFunc(func() {
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != root && (entry.Name()[0] == '.' || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		_, _ = os.Stat(path)
		return nil
	})
})
