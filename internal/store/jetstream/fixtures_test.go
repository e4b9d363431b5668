package jetstream

import (
	"context"
	"crypto/rand"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/spec"
)

// patience bounds every wait. It is reached only by a test that fails.
const patience = 60 * time.Second

var day = spec.NewDate(2026, time.March, 9)

// newJournal names a journal that no other test has.
func newJournal(cluster natstest.Cluster) config.Stream {
	settings := config.Default().Stream
	settings.Servers, settings.Replicas, settings.Name = cluster.URLs(), len(cluster), rand.Text()
	return settings
}

func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return ctx
}

func join(t *testing.T, settings config.Stream) *Store {
	t.Helper()
	s, err := Join(bounded(t), settings, t.TempDir(), zerolog.Nop())
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

func reader(t *testing.T, settings config.Stream) *Reader {
	t.Helper()
	r, err := Open(bounded(t), settings, zerolog.Nop())
	must(t, err)
	t.Cleanup(r.Close)
	return r
}

func batchOf(records ...string) (b journal.Batch) {
	for _, r := range records {
		b.Add(func(dst []byte) []byte { return append(dst, r...) })
	}
	return b
}

func collect(into *[]string) func(journal.Block) error {
	return func(b journal.Block) error {
		return b.Records(func(_ journal.Position, r []byte) error {
			*into = append(*into, string(r))
			return nil
		})
	}
}

func ignore(journal.Block) error { return nil }

func noise(bytes int) string {
	data := make([]byte, bytes)
	_, _ = rand.Read(data) // it never fails
	return string(data)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s: got %.20q, want %.20q", what, got, want)
	}
}

func refused(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Fatalf("got %v, want an error that says %q", err, text)
	}
}

func await[T any](t *testing.T, what string, from <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(patience):
		t.Fatalf("gave up waiting for %s", what)
	}
	return value
}
