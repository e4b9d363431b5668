// Package riskdesk tests the risk limits and the kill switch, and the pre-trade
// filter that applies them in front of another venue.
package riskdesk
