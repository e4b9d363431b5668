// Package scenario reads plain-text scenarios and drives a FIX 4.4 acceptor
// through them. docs/scenarios.md describes the language.
package scenario

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

//go:embed builtin/*.txt
var builtin embed.FS

// Scenario is some steps that prove a rule.
type Scenario struct {
	// Name is the name of its file, a slash, and its own.
	Name  string
	Title string
	Rule  string

	needs
	place string
	from  spec.Date
	steps []step
	// roles is the sessions that it uses, and manual those that it connects itself.
	roles, manual []role
	instruments   []template
	// operates and advances say that it needs the API, and a frozen clock.
	operates, advances bool
	// twin says that B is only a second connection of A's.
	twin bool
}

type step struct {
	place, text string
	do          action
}

type action func(*run) error

func builtinFolder() fs.FS {
	folder, _ := fs.Sub(builtin, "builtin") // it fails only on a malformed name
	return folder
}

// Export writes the built-in scenarios to a folder, and returns how many files that is. It writes none if one is there already.
func Export(dir string) (files int, err error) {
	names, _ := fs.Glob(builtinFolder(), "*")
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return 0, fmt.Errorf("%s is there already, and may have been edited; export to another folder", filepath.Join(dir, name))
		}
	}
	if err := os.CopyFS(dir, builtinFolder()); err != nil {
		return 0, fmt.Errorf("the scenarios cannot be written to %s: %w", dir, err)
	}
	return len(names), nil
}

// Load reads the scenarios in a folder's .txt files, or with no folder the built-in ones. The profile may be nil.
func Load(dir string, profile *Profile) ([]*Scenario, error) {
	if dir == "" {
		return load(builtinFolder(), "", func(name string) ([]byte, error) { return fs.ReadFile(builtinFolder(), name) }, profile)
	}
	if _, err := os.ReadDir(dir); err != nil {
		return nil, fmt.Errorf("the scenarios cannot be read: %w", err)
	}
	return load(os.DirFS(dir), dir, readText, profile)
}

// readText reads a file in whichever Unicode encoding an editor has saved it.
func readText(path string) (text []byte, err error) {
	const maxBytes = 4 << 20
	err = textfile.Read(os.Open, path, func(file *os.File) error {
		decoded, err := textfile.Decode(file)
		if err != nil {
			return err
		}
		if text, err = io.ReadAll(io.LimitReader(decoded, maxBytes+1)); len(text) > maxBytes {
			return fmt.Errorf("the file is over the limit of %s", textfile.Size(maxBytes))
		}
		return err
	})
	return text, err
}

func load(folder fs.FS, dir string, read func(path string) ([]byte, error), profile *Profile) (all []*Scenario, err error) {
	names, err := fs.Glob(folder, "*.txt")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if !fileName.MatchString(name) {
			return nil, fmt.Errorf("%q: a file's name is its scenarios' group, so it may have only letters, digits, - and _", filepath.Join(dir, name))
		}
		text, err := read(filepath.Join(dir, name))
		if err != nil {
			return nil, fmt.Errorf("the scenarios in %s cannot be read: %w", dir, err)
		}
		some, err := Parse(filepath.Join(dir, name), string(text), profile)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s has no .txt file with a scenario in it", dir)
	}
	return all, nil
}

var (
	spaces   = strings.NewReplacer("\t", " ", "\u00a0", " ")
	fileName = regexp.MustCompile(`^[\pL\pN_-]+\.txt$`)
	heading  = regexp.MustCompile(`^scenario\s+([\w-]+):\s*(\S.*)$`)
)

// Parse reads the text of a file. Its error names the file and the line.
func Parse(file, text string, profile *Profile) (all []*Scenario, err error) {
	group := strings.TrimSuffix(path.Base(filepath.ToSlash(file)), ".txt")
	var (
		p      *parser
		common needs
	)
	for i, line := range strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n") {
		line = strings.TrimSpace(spaces.Replace(line))
		place := fmt.Sprintf("%s:%d", file, i+1)
		switch first, _, _ := strings.Cut(line, " "); {
		case line == "" || line[0] == '#':
		case !utf8.ValidString(line) || strings.ContainsFunc(line, unicode.IsControl):
			err = errors.New("the line is not plain UTF-8 text")
		case first == "scenario":
			var s *Scenario
			if s, err = begin(group, line, all); err == nil {
				s.place, s.needs, p, all = place, common, newParser(s, profile), append(all, s)
			}
		case p == nil && first == "needs":
			err = common.add(strings.Fields(line)[1:])
		case p == nil:
			err = errors.New(`a file begins with "scenario NAME: TITLE"`)
		default:
			err = p.line(place, line)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", place, err)
		}
	}
	for _, s := range all {
		if s.Rule == "" || len(s.steps) == 0 {
			return nil, fmt.Errorf(`%s: a scenario needs a "rule" line that names what it proves, and at least one step`, s.place)
		}
	}
	return all, nil
}

func begin(group, line string, earlier []*Scenario) (*Scenario, error) {
	parts := heading.FindStringSubmatch(line)
	if parts == nil {
		return nil, errors.New(`write "scenario NAME: TITLE", with only letters, digits, - and _ in the name`)
	}
	s := &Scenario{Name: group + "/" + parts[1], Title: parts[2]}
	if i := slices.IndexFunc(earlier, func(other *Scenario) bool { return other.Name == s.Name }); i >= 0 {
		return nil, fmt.Errorf("the name %s is taken by the scenario at %s", parts[1], earlier[i].place)
	}
	return s, nil
}
