package spec

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/fixcall/fixcall/internal/files/yamlfile"
)

// builtIn is read in order of file name.
//
//go:embed rules/*.yaml
var builtIn embed.FS

// These bound the work of checking a file, which grows with the cube of a series' rows.
const (
	maxRowsPerSeries = 200
	maxRows          = 5000
)

// Options says what to lay over the built-in rules.
type Options struct {
	// Files names YAML files that extend or override the rules. A later file wins.
	Files []string
	// ExtraordinaryHolidays are days without a session that B3's calendar did not foresee.
	ExtraordinaryHolidays []Date
}

var defaultRulebook = sync.OnceValue(func() *Rulebook {
	r, err := Load(Options{})
	if err != nil {
		panic(err) // the rules are embedded
	}
	return r
})

// Default returns the built-in rules.
func Default() *Rulebook { return defaultRulebook() }

// Load returns the built-in rules with the options laid over them. An error in
// a file names the file, the line, the key, the value and what is allowed.
func Load(options Options) (*Rulebook, error) {
	r := &Rulebook{calendar: b3Calendar(), products: map[Product][]*series{}, undated: map[string]*series{}}
	r.calendar.extraordinary = slices.Clone(options.ExtraordinaryHolidays)

	names, err := fs.Glob(builtIn, "rules/*.yaml")
	if err != nil {
		return nil, err
	}
	if err := r.addFiles(names, readBuiltIn); err != nil {
		return nil, err
	}
	if err := r.addFiles(options.Files, yamlfile.Read); err != nil {
		return nil, err
	}
	return r, nil
}

func readBuiltIn(name string) (*yaml.Node, error) {
	content, err := builtIn.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return yamlfile.Parse(content)
}

func (r *Rulebook) addFiles(names []string, read func(string) (*yaml.Node, error)) error {
	for _, name := range names {
		root, err := read(name)
		switch _, named := errors.AsType[*fs.PathError](err); {
		case named:
			return fmt.Errorf("rules file: %w", err)
		case err != nil:
			return fmt.Errorf("%s: %w", name, err)
		case root == nil:
			continue
		}
		if err := r.addDocument(value{file: name, node: root}); err != nil {
			return err
		}
		if err := r.check(name); err != nil {
			return err
		}
	}
	return nil
}

func (r *Rulebook) addDocument(v value) error {
	var (
		defaults entry
		entries  []*entry
	)
	err := fields{"defaults": defaults.sharedKeys().read, "rules": into(&entries, listOf(readEntry))}.read(v)
	if err != nil {
		return err
	}
	for _, edit := range defaults.edits {
		edit(&r.defaults)
	}
	// Within a file the later date wins, whichever way round the rows are written.
	slices.SortStableFunc(entries, func(a, b *entry) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.fromMaturity, b.fromMaturity))
	})
	for _, e := range entries {
		for _, p := range e.products {
			if err := r.addEntry(p, e); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Rulebook) addEntry(p Product, e *entry) error {
	kinds := e.kinds
	if len(kinds) == 0 {
		kinds = []kind{future}
		if all := r.products[p]; len(all) > 0 {
			kinds[0] = all[0].kind
		}
	}
	for _, k := range kinds {
		s := r.ensureSeries(p, k)
		s.rows = append(s.rows, &e.row)
		if r.rows++; r.rows > maxRows || len(s.rows) > maxRowsPerSeries {
			return e.origin.errorf("the rules have too many rows; the limit is %d for one kind of one product, and %d in all", maxRowsPerSeries, maxRows)
		}
		if e.symbols != nil && k != undated {
			return e.origin.errorf("symbols is for instruments with no maturity; add kinds: [undated]")
		}
		for _, symbol := range e.symbols {
			s.symbols, r.undated[symbol] = append(s.symbols, symbol), s
		}
		if e.roots != nil {
			s.roots, r.families = e.roots, append(r.families, s)
		}
	}
	if main := r.products[p][0].kind; e.productWide && !slices.Contains(kinds, main) {
		return e.origin.errorf("call and listing cover the whole of %s; set them in a row for its %s kind, or with no kinds", p, main)
	}
	return nil
}

func (r *Rulebook) ensureSeries(p Product, k kind) *series {
	for _, s := range r.products[p] {
		if s.kind == k {
			return s
		}
	}
	s := &series{product: p, kind: k}
	r.products[p] = append(r.products[p], s)
	return s
}

// check tries each series' terms at every date and maturity where they change.
// It runs after each file, so a fault is that file's.
func (r *Rulebook) check(file string) error {
	for _, p := range r.Products() {
		for _, s := range r.products[p] {
			if r.termsOf(s, tableEnd, tableEnd).tick == 0 {
				return s.rows[0].origin.errorf("the rulebook has no %s %s; check the code and the kind, or give a tick to add it", p, s.kind)
			}
			if s.kind == undated && len(s.symbols) == 0 {
				return s.rows[0].origin.errorf("%s is undated, so it needs a list of symbols", p)
			}
			for _, byDate := range s.rows {
				for _, byMaturity := range s.rows {
					if err := r.termsOf(s, byDate.from, byMaturity.fromMaturity).check(); err != nil {
						return fmt.Errorf("%s: for %s, %w", file, p, err)
					}
				}
			}
		}
	}
	return nil
}
