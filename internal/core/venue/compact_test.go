package venue

import (
	"testing"
	"unsafe"
)

// The manual's figures for memory rest on these. One byte more would put an order in the allocator's next class.
func TestCompactFormsStayCompact(t *testing.T) {
	if order, deal := unsafe.Sizeof(order{}), unsafe.Sizeof(deal{}); order > 128 || deal > 104 {
		t.Errorf("an order takes %d bytes and a trade %d, want at most 128 and 104", order, deal)
	}
}
