// Package store is the wing of what is kept, and where. The ledger holds outcomes
// and each session's messages as records, which codec encodes; a journal makes
// blocks of them durable, in files or on JetStream. It may import core and the wings below.
package store
