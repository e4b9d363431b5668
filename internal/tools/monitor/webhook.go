package monitor

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

const (
	// maxWaiting bounds the alerts that wait for the webhook.
	maxWaiting   = 10_000
	postTimeout  = 10 * time.Second
	firstRetry   = 100 * time.Millisecond
	longestRetry = 30 * time.Second
)

// Webhook takes each alert as JSON. Its URL may be a secret, and is never shown or stored.
type Webhook struct {
	url    string
	client http.Client
}

// NewWebhook checks a URL, and sends nothing.
func NewWebhook(address string) (*Webhook, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" {
		return nil, errors.New("it must be a URL that begins with http:// or https://, and has a host")
	}
	// A redirect would turn the post into a GET, and lose the alert with a 200.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Webhook{address, http.Client{Timeout: postTimeout, CheckRedirect: stay}}, nil
}

// errUnwanted is an answer that is about the alert itself, and so would come every time.
var errUnwanted = errors.New("it will not take this alert")

func (w *Webhook) post(ctx context.Context, alert []byte) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, w.url, bytes.NewReader(alert))
	if err != nil {
		return errors.Unwrap(err)
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := w.client.Do(request)
	if err != nil {
		return errors.Unwrap(err) // what is left has no URL in it
	}
	const enoughBytes = 64 << 10
	_, _ = io.CopyN(io.Discard, response.Body, enoughBytes) // so that the connection can be used again
	_ = response.Body.Close()
	switch code := response.StatusCode; {
	case code/100 == 2:
		return nil
	case code == http.StatusRequestEntityTooLarge || code == http.StatusUnprocessableEntity:
		return fmt.Errorf("it answered %d: %w", code, errUnwanted)
	default:
		return fmt.Errorf("it answered %d %s", code, http.StatusText(code))
	}
}

// outbox is the alerts that have yet to be posted, oldest first.
type outbox struct {
	Waiting []json.RawMessage `json:"waiting,omitempty"`
	// Lost counts all that found no room, and Untold those of them that the webhook has not been told of.
	Lost   int `json:"lost,omitempty"`
	Untold int `json:"untold,omitempty"`
}

func (o *outbox) add(alert json.RawMessage) {
	if len(o.Waiting) < maxWaiting {
		o.Waiting = append(o.Waiting, alert)
	} else {
		o.Lost, o.Untold = o.Lost+1, o.Untold+1
	}
}

// drop takes the oldest off. The room that it leaves goes first to a word of what was lost.
func (o *outbox) drop() {
	if o.Waiting = o.Waiting[min(len(o.Waiting), 1):]; o.Untold > 0 {
		const notice = `{"type":"alert","code":"ALERTS_LOST","text":"%s found the webhook's queue full; fixcall monitor --offline lists every alert"}`
		o.Waiting, o.Untold = append(o.Waiting, fmt.Appendf(nil, notice, count(o.Untold, "alert"))), 0
	}
}

// queue is durable along with the note that the alert has been shown, and never waits for the webhook.
func (m *Monitor) queue(l Line) {
	alert, _ := l.appendJSON(nil) // an alert has only strings and a time that was checked
	m.store.add(record{Queued: alert})
	if m.kept.Outbox.add(alert); m.kept.Outbox.Untold == 1 {
		m.log.Error().Int("waiting", maxWaiting).Msg("the webhook's queue is full; further alerts are counted, and not posted")
	}
	select {
	case m.queued <- struct{}{}:
	default:
	}
}

// postAlerts sends each alert in turn until it is taken. It returns when the context ends or, once done is closed, when none waits.
func (m *Monitor) postAlerts(ctx context.Context, done <-chan struct{}) {
	for pause, finishing := firstRetry, false; ctx.Err() == nil; {
		m.mu.Lock()
		waiting := m.kept.Outbox.Waiting
		m.mu.Unlock()
		switch {
		case len(waiting) == 0 && finishing:
			return
		case len(waiting) == 0:
			select {
			case <-m.queued:
			case <-done:
				finishing = true
			}
		case m.posted(waiting[0], m.Webhook.post(ctx, waiting[0])):
			pause = firstRetry
		default:
			select {
			case <-time.After(pause):
				pause = min(2*pause, longestRetry)
			case <-ctx.Done():
			}
		}
	}
}

// posted notes how a post went, and reports whether its alert is done with.
func (m *Monitor) posted(alert []byte, err error) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch {
	case errors.Is(err, context.Canceled):
		return false
	case errors.Is(err, errUnwanted):
		m.unwanted++
		m.log.Error().Err(err).Bytes("alert", alert).Msg("the webhook refused an alert, which is not posted again")
	case err != nil:
		if m.hookFault == nil {
			m.log.Warn().Err(err).Msg("an alert could not be posted to the webhook; it will be tried again")
		}
		m.hookFault = err
		return false
	case m.hookFault != nil:
		m.log.Info().Msg("the webhook takes alerts again")
	}
	m.hookFault = nil
	m.store.add(record{Posted: true})
	m.kept.Outbox.drop()
	return true
}

// startPosting returns a function that gives what waits some time to go, and then stops.
func (m *Monitor) startPosting() (finish func(patience time.Duration)) {
	if m.Webhook == nil {
		return func(time.Duration) {}
	}
	ctx, stop := context.WithCancel(context.Background())
	done, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		defer stop()
		m.postAlerts(ctx, done)
	}()
	return func(patience time.Duration) {
		defer time.AfterFunc(patience, stop).Stop()
		close(done)
		<-stopped
	}
}

// unposted says how many alerts the webhook has not had, and why. It is nil if it has had all.
func (m *Monitor) unposted() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch waiting := len(m.kept.Outbox.Waiting); {
	case waiting > 0 && m.Webhook == nil:
		return fmt.Errorf("%s in the data folder will be posted by the next run with --webhook", count(waiting, "alert"))
	case waiting > 0 && m.hookFault != nil:
		return fmt.Errorf("the webhook has yet to take %s: %w", count(waiting, "alert"), m.hookFault)
	case waiting > 0:
		return fmt.Errorf("the webhook has yet to take %s", count(waiting, "alert"))
	case m.unwanted > 0:
		return fmt.Errorf("the webhook refused %s", count(m.unwanted, "alert"))
	default:
		return nil
	}
}
