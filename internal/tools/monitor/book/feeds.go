package book

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
)

// road is a feed, or in a log one of its sessions.
type road struct{ Feed, Sender, Target string }

func (r *report) road() road { return road{r.Feed, r.Sender, r.Target} }

// noteFull learns that a road tells of more than fills. Its orders that traded with no acknowledgment are then working too.
func (b *Book) noteFull(r *report) {
	if b.kept.Full[r.road()] || r.Event != follow.Accepted && r.Event != follow.Received && r.Event != follow.Replaced {
		return
	}
	b.kept.Full[r.road()] = true
	for _, o := range b.kept.Orders {
		if o.Road == r.road() || !o.Bare && slices.Contains(o.Told, r.road()) {
			b.change(o, func() { o.Followed = true })
		}
	}
}

// noteTold keeps track of which feeds are behind, for times that are too coarse to say.
func (o *order) noteTold(r *report, step *follow.Step) {
	switch {
	case !r.Event.Executes() || r.Aside && r.OrderID != o.OrderID || r.Captured:
	case !step.Repeat && !step.Stale:
		o.LastExecID, o.Told = r.ExecID, append(o.Told[:0], r.road())
	case r.ExecID == o.LastExecID && !slices.Contains(o.Told, r.road()):
		o.Told = append(o.Told, r.road())
	}
}

// tie makes one order of two, where a faster feed told of fills under the new OrderID before any told of the replace.
func (b *Book) tie(former, o *order) {
	b.change(former, func() { former.Status, former.Leaves = follow.Cancelled, follow.Quantity{} })
	o.Unseen = o.Unseen.Beyond(former.Traded)
	kept := o.Unseen.AtMost(former.Kept) // CumQty may still have what was taken back
	o.Unseen, o.Kept, o.Undone = o.Unseen.Minus(kept), o.Kept.Plus(kept), o.Undone.Plus(former.Undone)
	for i := range former.Fills {
		if p := (place{former, i}); !p.note().Moved {
			b.transplant(p, o)
		}
	}
	for _, n := range former.Names {
		b.orders[n] = slices.DeleteFunc(b.orders[n], func(other *order) bool { return other == former })
		b.call(o, n)
	}
	o.Heard, former.Names, former.Gap, former.ClOrdID = slices.Concat(former.Heard, o.Heard), nil, nil, ""
	b.kept.Counts.Orders--
	// A bust of one of those fills may have been waiting, and CumQty may still have what it takes.
	stood, kept := o.Traded, o.Kept
	b.retry()
	o.Kept = kept.Plus(stood.Beyond(o.Traded))
}
