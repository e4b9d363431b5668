package session

import "math"

// Line is an operator's hold on a session.
type Line struct{ session *session }

// Line returns nil for a name that has never been served.
func (e *Engine) Line(name string) *Line {
	if s, _ := e.find(name); s != nil {
		return &Line{s}
	}
	return nil
}

// Suspend logs the other side out with an explanation, if it is connected, and
// returns once it has gone. A new connection waits until resume is called.
func (l *Line) Suspend(why string) (resume func()) {
	s := l.session
	s.admitting.Lock()
	if link := s.link.Load(); link != nil {
		s.log.Info().Str("text", why).Msg("disconnecting")
		link.Evict(why)
	}
	s.vacancy <- <-s.vacancy
	return s.admitting.Unlock
}

// Renumber sets the next sequence numbers of a suspended session. A zero leaves one as it is.
// A client's reports whose numbers are to be used again wait again. An upstream's orders never do.
func (l *Line) Renumber(nextIn, nextOut int) {
	s := l.session
	if s.initiated() {
		if nextIn != 0 {
			s.rescue(math.MaxInt)
		}
		s.upstream.Forget()
	}
	s.pause(func() { s.ledger.Renumber(nextIn, nextOut, !s.initiated(), s.engine.Now()) })
}
