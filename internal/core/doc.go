// Package core is the wing of pure state machines: the venue, its risk limits and
// the filter's table of orders. Time and randomness are inputs. Nothing here has a
// goroutine, a clock, a socket, a file or a FIX tag, and it imports no other wing.
package core
