package jetstream

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const (
	attemptTimeout = 2 * time.Second
	// pollInterval is the pause after a failed attempt, and between a standby's looks at the stream.
	pollInterval = 50 * time.Millisecond
)

// final is an error that trying again would not mend.
type final struct{ error }

func (f final) Unwrap() error { return f.error }

// retry makes attempts until one succeeds or fails finally, the context ends, or
// patience runs out. It logs an outage that lasts, and its end.
func (r *remote) retry(ctx context.Context, what string, attempt func(context.Context) error) error {
	const quietAtFirst, quietBetween = 500 * time.Millisecond, 10 * time.Second
	began, warned := time.Now(), false
	for quiet := quietAtFirst; ctx.Err() == nil; pause(ctx) {
		bounded, cancel := context.WithTimeout(ctx, attemptTimeout)
		err := attempt(bounded)
		cancel()
		waited, patience := time.Since(began), time.Duration(r.patience.Load())
		switch {
		case err == nil && warned:
			r.log.Info().Stringer("after", waited.Round(time.Millisecond)).Msg(what + " has succeeded")
			return nil
		case err == nil:
			return nil
		case ctx.Err() != nil:
		case errors.As(err, new(final)) || patience > 0 && waited > patience:
			return fmt.Errorf("stream %s: %s: %w", r.Name, what, err)
		case waited > quiet:
			r.log.Warn().Err(err).Msg(what + " fails; trying again")
			warned, quiet = true, waited+quietBetween
		}
	}
	return context.Cause(ctx)
}

func pause(ctx context.Context) {
	select {
	case <-ctx.Done():
	case <-time.After(pollInterval):
	}
}
