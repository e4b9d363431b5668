package journal

// Source is a journal that is only read, while a venue may be writing to it. A
// block is good only during its visit.
type Source interface {
	// History visits every block that is still kept. The first is a cut.
	History(visit func(Block) error) (Extent, error)
	// Replay visits the newest snapshot and the blocks after it, as a start does.
	Replay(visit func(Block) error) (Extent, error)
	// Snapshot returns the newest snapshot, or nil if there is none.
	Snapshot() (Block, error)
}

// Extent is how far a read of the journal went.
type Extent struct {
	Start, End Position
	// Torn is what follows End, and is not a whole block.
	Torn []byte
}
