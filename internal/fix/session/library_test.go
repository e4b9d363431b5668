package session

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestLibraryVersion(t *testing.T) {
	t.Parallel()
	const read = "github.com/quickfixgo/quickfix v0.9.10"
	// A replacement is printed too.
	out, err := exec.Command("go", "list", "-m", "github.com/quickfixgo/quickfix").Output()
	if err != nil {
		t.Fatalf("go list could not give the library's version: %v", err)
	}
	if got := strings.TrimSpace(string(out)); got != read {
		t.Fatalf(`The build uses %s, but this package was written against %s.
Before you change the version here and in docs/architecture.md:
  1. Read the library's changes to session.go, session_state.go, in_session.go, logon_state.go, logout_state.go,
     resend_state.go, session_factory.go, acceptor.go, initiator.go, connection.go, registry.go and message.go
     against each item in doc.go. A test shows one path, and a new path or default may break the item.
  2. Run go test -race -count 20 -run TestLibrary here. For a failure, doc.go names the code to change.
  3. Run .ci/run, for the crash tests and the other engines, and the benchmarks, for the yield and the shortcut.
  4. Remove any workaround for a fault that is now mended.`, got, read)
	}
}

func TestEachAssumptionIsListedAndTested(t *testing.T) {
	names := func(files, pattern string) (found []string) {
		paths, _ := filepath.Glob(files)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(text, -1) {
				found = append(found, string(match[1]))
			}
		}
		slices.Sort(found)
		return found
	}
	listed, tested := names("doc.go", `(TestLibrary\w+)`), names("*_test.go", `(?m)^func (TestLibrary\w+)`)
	if len(listed) == 0 || !slices.Equal(listed, tested) {
		t.Errorf("doc.go lists\n%v\nbut the tests are\n%v", listed, tested)
	}
}
