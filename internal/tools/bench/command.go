package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Choose sets the instrument and the middle price. With no symbol it takes FRC for January, three years on.
func (o *Options) Choose(settings *config.Settings, symbol, middle string) error {
	rules, err := settings.Rulebook()
	if err != nil {
		return err
	}
	today := spec.DateOf(cmp.Or(settings.Clock, time.Now()))
	if o.Instrument, err = rules.Instrument(cmp.Or(symbol, fmt.Sprintf("FRCF%02d", (today.Year()+3)%100)), today); err != nil {
		return fmt.Errorf("--symbol: %w", err)
	}
	price, refusal := validate.Price(&o.Instrument, middle)
	if o.Price = price; refusal != nil {
		return fmt.Errorf("--price: %w", refusal)
	}
	return nil
}

// StartCall takes a call that is already running as started.
func StartCall(ctx context.Context, client api.Client, symbol string) error {
	_, err := api.Call[api.Instrument](ctx, client, http.MethodPost, "/instruments/"+url.PathEscape(symbol)+"/phase", api.PhaseChange{Phase: spec.Call})
	if problem, ok := errors.AsType[*api.Problem](err); ok && problem.Status == http.StatusConflict {
		return nil
	}
	return err
}

// Print writes the result for people, or as JSON.
func (r Result) Print(out io.Writer, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(out).Encode(r)
	}
	text := fmt.Sprintf("requests    %d in %.2f s, over %d sessions\nthroughput  %.0f a second\nlatency     p50 %.0f µs, p99 %.0f µs, p99.9 %.0f µs, max %.0f µs\nfills       %d\n",
		r.Requests, r.Seconds, r.Sessions, r.PerSecond, r.P50, r.P99, r.P999, r.Max, r.Fills)
	if r.Refused > 0 {
		text += fmt.Sprintf("refused     %d, the first with %q\n", r.Refused, r.FirstRefusal)
	}
	if r.Watched > 0 {
		text += fmt.Sprintf("watched     %d messages\n", r.Watched)
	}
	_, err := io.WriteString(out, text)
	return err
}
