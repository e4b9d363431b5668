// Package fix is the wing of FIX sessions: the public port, QuickFIX/Go behind it,
// the one client, and the message log. It moves messages in order, and decides
// nothing about the orders in them. It may import store and the wings below.
package fix
