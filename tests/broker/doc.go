// Package broker tests what an OMS meets when it trades: orders, calls, market
// data, both dialects, and the session layer in each direction.
package broker
