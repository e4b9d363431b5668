package jetstream

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/fixcall/fixcall/internal/store/journal"
)

const cachePieces, cacheBytes = 4096, 32 << 20

// cache holds the pieces last written or read. When it is full, those that came first leave.
type cache struct {
	mu       sync.Mutex
	bySeq    []*piece
	arrivals []*piece
	bytes    int
}

func (c *cache) index(seq uint64) (int, bool) {
	return slices.BinarySearchFunc(c.bySeq, seq, func(p *piece, seq uint64) int { return cmp.Compare(p.seq, seq) })
}

func (c *cache) add(p *piece) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i, present := c.index(p.seq)
	if present {
		return
	}
	c.bySeq, c.arrivals, c.bytes = slices.Insert(c.bySeq, i, p), append(c.arrivals, p), c.bytes+len(p.data)
	for len(c.arrivals) > cachePieces || c.bytes > cacheBytes {
		oldest := c.arrivals[0]
		i, _ := c.index(oldest.seq)
		c.arrivals[0] = nil
		c.bySeq, c.arrivals, c.bytes = slices.Delete(c.bySeq, i, i+1), c.arrivals[1:], c.bytes-len(oldest.data)
	}
}

// get returns nil if the piece is not held.
func (c *cache) get(seq uint64) *piece {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i, present := c.index(seq); present {
		return c.bySeq[i]
	}
	return nil
}

// around returns the last piece whose Block is not beyond a position, and the next. Either may be nil.
func (c *cache) around(at journal.Position) (low, high *piece) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := sort.Search(len(c.bySeq), func(i int) bool { return c.bySeq[i].Block > at })
	if i > 0 {
		low = c.bySeq[i-1]
	}
	if i < len(c.bySeq) {
		high = c.bySeq[i]
	}
	return low, high
}
