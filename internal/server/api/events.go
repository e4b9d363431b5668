package api

import (
	"context"
	"net/http"
	"time"
)

const (
	// maxStreams leaves most of the HTTP connections to other requests. One more stream is refused.
	maxStreams = 16
	// frameInterval is the least time between two looks at the venue, and idleInterval
	// the most. Sessions change without an event, and are noticed only by looking.
	frameInterval, idleInterval = 200 * time.Millisecond, time.Second
	// restFactor paces the streams so that, together, they hold trading up for about one part in so many at most.
	restFactor = 50
	// longestRest keeps a stream from seeming dead to its client.
	longestRest = 5 * time.Second
	// stallTimeout ends a stream whose client has stopped reading.
	stallTimeout = 10 * time.Second
)

// events is a stream of server-sent events. Nothing queues for it: each frame is
// the state at that moment, less whatever is as it was in the last.
func (a *API) events(w http.ResponseWriter, r *http.Request) {
	defer a.streams.Add(-1)
	if a.streams.Add(1) > maxStreams {
		fail(w, problem(http.StatusTooManyRequests, "%d event streams are open, which is the limit; close a console", maxStreams))
		return
	}
	viewer, err := a.newViewer(r.URL.Query(), callerOf(r))
	var frame []byte
	if err == nil {
		frame, err = viewer.frame()
	}
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	if r.Method == http.MethodHead {
		return
	}
	out := openStream(w, r, a.Stopping)
	defer out.close()
	for out.send(frame) && viewer.await(out.life) {
		if frame, err = viewer.frame(); err != nil {
			out.send(appendEvent(nil, problemTopic, encode(problemOf(err))))
			return
		}
	}
}

// await returns true when the next frame is due. It polls a counter, so that trading need wake nobody.
func (v *viewer) await(life context.Context) bool {
	rest := min(max(frameInterval, v.held*restFactor*time.Duration(v.streams.Load())), longestRest)
	for waited := time.Duration(0); ; rest = frameInterval {
		select {
		case <-life.Done():
			return false
		case <-time.After(rest):
		}
		moved := v.Sequencer.Frozen() && !v.Sequencer.Now().Equal(v.now)
		if waited += rest; moved || waited >= idleInterval || v.Recent.Changes() != v.changes {
			return true
		}
	}
}

// stream is a response that lasts until its client leaves or the server stops.
type stream struct {
	w       http.ResponseWriter
	control *http.ResponseController
	life    context.Context
	close   func()
}

func openStream(w http.ResponseWriter, r *http.Request, stopping <-chan struct{}) *stream {
	life, end := context.WithCancel(r.Context())
	control, watched := http.NewResponseController(w), make(chan struct{})
	go func() {
		defer close(watched)
		select {
		case <-life.Done():
		case <-stopping:
			end()
			const grace = 100 * time.Millisecond
			_ = control.SetWriteDeadline(time.Now().Add(grace)) // it frees a write to a client that is not reading
		}
	}()
	return &stream{w: w, control: control, life: life, close: func() {
		end()
		<-watched
	}}
}

func (s *stream) send(frame []byte) bool {
	if s.control.SetWriteDeadline(time.Now().Add(stallTimeout)) != nil || s.life.Err() != nil {
		return false
	}
	_, err := s.w.Write(frame)
	return err == nil && s.control.Flush() == nil
}
