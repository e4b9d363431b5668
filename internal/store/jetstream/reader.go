package jetstream

import (
	"context"
	"fmt"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// Reader is the [journal.Source] on JetStream. Each read reaches at least as far
// as the stream had when it began.
type Reader struct {
	*remote
	ctx context.Context
}

// Open connects to a journal that exists, and changes nothing. The context bounds the reads too.
func Open(ctx context.Context, settings config.Stream, log zerolog.Logger) (*Reader, error) {
	r, err := attach(ctx, settings, false, commandPatience, log)
	if err != nil {
		return nil, err
	}
	return &Reader{r, ctx}, nil
}

// History implements [journal.Source].
func (r *Reader) History(visit func(journal.Block) error) (journal.Extent, error) {
	c, err := r.fromStart(r.ctx, visit)
	if err != nil {
		return journal.Extent{}, err
	}
	c.floating = true
	if err = r.readOn(c); err == nil && c.floating {
		err = fmt.Errorf("stream %s holds no journal", r.Name)
	}
	return c.Extent, err
}

// Replay implements [journal.Source].
func (r *Reader) Replay(visit func(journal.Block) error) (journal.Extent, error) {
	c, err := r.fromSnapshot(r.ctx, visit)
	if err != nil {
		return journal.Extent{}, err
	}
	err = r.readOn(c)
	return c.Extent, err
}

func (r *Reader) readOn(c *cursor) error {
	state, err := r.state(r.ctx)
	for err == nil && c.seq < state.LastSeq {
		before := c.seq
		if _, err = r.advance(r.ctx, c); err == nil && c.seq == before {
			_, err = r.window(r.ctx, c.seq+1) // it waits for a replica that is behind
		}
	}
	if err == nil && c.importing {
		return r.unfinishedImport()
	}
	return err
}

// Snapshot implements [journal.Source].
func (r *Reader) Snapshot() (journal.Block, error) { return r.newestSnapshot(r.ctx) }

// Leader names the process that has the lease, which may since have died. It is
// empty if the last leader stopped in good order.
func (r *Reader) Leader() (holder string, err error) {
	err = r.retry(r.ctx, "reading the lease", func(ctx context.Context) error {
		c, err := readClaim(ctx, r.leases)
		holder = c.Holder
		return err
	})
	return holder, err
}

// Close ends the connections.
func (r *Reader) Close() { r.disconnect() }
