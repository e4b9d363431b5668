package book

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// maxEarly bounds the busts and corrections that wait for a fill whose order is not known.
const maxEarly = 256

// adjust takes in a bust or a correction. Its fill may be under another order than the one that it names.
func (b *Book) adjust(o *order, r *report) bool {
	if p, found := b.referredTo(o, r); found {
		g := guess{*r, b.kept.Day, *p.fill(), p.note().Number}
		fresh := b.adjustAt(p, o, r)
		if !g.Was.Time.IsZero() && dayOf(g.Was.Time) < r.day() && len(p.fill().Aliases) > len(g.Was.Aliases) {
			b.kept.Guesses = append(b.kept.Guesses[len(b.kept.Guesses)/maxEarly:], g)
		}
		return fresh
	}
	waiting := slices.ContainsFunc(b.kept.Early, func(e early) bool {
		return e.Report.ExecID == r.ExecID && e.Report.RefID == r.RefID && e.Report.Side == r.Side && e.Report.Contract == r.Contract && e.Report.Time.Equal(r.Time)
	})
	if waiting {
		if o != nil { // its feed has caught up all the same
			o.noteTold(r, &follow.Step{Repeat: true})
		}
		return false
	}
	if o == nil && r.OrderID != "" && !r.Captured && !b.forgotten(r) {
		o = b.begin(r)
	}
	b.kept.Early = append(b.kept.Early[len(b.kept.Early)/maxEarly:], early{*r, b.kept.Day})
	if o != nil && !r.Captured {
		return b.follow(o, r)
	}
	b.alert(r, UnknownTrade, "a bust or a correction names execution %s, which the feed has not shown; no position is changed",
		textfile.Quote(cmp.Or(r.RefID, r.TradeIDs[0], r.ExecID)))
	return true
}

// early is a bust or a correction that came before its fill.
type early struct {
	Report report
	Day    int
}

// retry applies those whose fills have now come.
func (b *Book) retry() {
	b.kept.Early = slices.DeleteFunc(b.kept.Early, func(e early) bool {
		r := &e.Report
		p, found := b.namedBy(b.find(r), r)
		if r.Again, r.Aside = true, true; found && r.day() <= dayOf(p.fill().Time)+1 && r.day() >= dayOf(p.fill().Time) {
			b.adjustAt(p, p.order, r)
		}
		return found
	})
}

func (b *Book) referredTo(o *order, r *report) (place, bool) {
	if o != nil && !r.Captured {
		if number := o.Find(&r.Report); number > 0 {
			return place{o, number - 1}, true
		}
	}
	return b.namedBy(o, r)
}

// namedBy looks under any order, unless the feed shows the report's and the fill's to be two.
func (b *Book) namedBy(o *order, r *report) (place, bool) {
	sameDay := func(p place) bool { return dayOf(p.fill().Time) == r.day() }
	terms := func(p place) bool {
		return !p.fill().Busted && (r.Event == follow.Corrected || p.fill().Quantity == r.Last)
	}
	ownDay := r.OwnDay || o != nil && o.OfItsOwnDay(&r.Report)
	related := func(p place) bool {
		if f := p.fill(); !sameDay(p) && (ownDay || f.Busted && dayOf(f.Adjusted) < r.day()) {
			return false
		}
		// A feed of fills alone does not say when an order takes another OrderID.
		untied := !p.order.Followed && (o == nil || !o.Followed) && p.note().Session == r.Session && p.order.Leg == r.Leg &&
			cmp.Or(r.Account, p.fill().Account) == p.fill().Account && (sameDay(p) || terms(p))
		return p.order == o || r.OrderID == "" || p.order.Bare && cmp.Or(p.note().OrderID, r.OrderID) == r.OrderID || untied
	}
	ids := []string{r.Execution, r.TradeIDs[0], r.TradeIDs[1]}
	p, found := b.findFill(r, func(p place) bool { return related(p) || r.Captured }, r.RefID)
	if !found && r.RefID == "" {
		p, found = b.findFill(r, func(p place) bool { return related(p) && (sameDay(p) || r.Captured) }, r.ExecID)
	}
	if !found { // the follower may have applied it as the fill came
		p, found = b.findFill(r, func(p place) bool {
			return related(p) && p.fill().Adjusted.Equal(r.Time) && slices.Contains(p.fill().Aliases, r.ExecID)
		}, ids...)
	}
	if !found {
		p, found = b.findFill(r, func(p place) bool { return related(p) && terms(p) && (sameDay(p) || r.RefID == "") }, ids...)
	}
	if !found && r.RefID == "" {
		p, found = b.findFill(r, related, ids...)
	}
	return p, found
}

// adjustAt applies a bust or a correction to its fill, once, though both kinds of message may tell of it.
func (b *Book) adjustAt(p place, o *order, r *report) bool {
	f := p.fill()
	done := f.Busted || r.Event == follow.Corrected && f.Quantity == r.Last && f.Price == r.Price && cmp.Or(r.Account, f.Account) == f.Account
	if done && p.note().LastCaptured != r.Captured {
		b.callFill(p, r)
		return b.followTwin(o, r)
	}
	if p.order.Find(&r.Report) != p.index+1 {
		r.RefID, r.Side = f.ExecID, f.Side
	}
	r.Aside = r.Aside || r.Captured || p.order != o
	if !p.order.Followed && !p.order.Bare && r.OrderID != p.order.OrderID { // it was replaced, unseen
		p.order.Quantity = p.order.Quantity.AtLeast(r.Ordered.Quantity)
	}
	if o == nil || o == p.order || r.Captured {
		return b.follow(p.order, r)
	}
	// The fill is from before its order took another OrderID. There it is part of what only CumQty has shown.
	former, stood := *r, f.Standing()
	former.OrderID, former.ClOrdID = p.order.OrderID, p.order.ClOrdID
	fresh := b.follow(p.order, &former)
	if taken := stood.Minus(p.fill().Standing()); o.Unseen.Sign() > 0 || !o.Undone.IsZero() {
		if o.Unseen = o.Unseen.Minus(taken.AtMost(o.Unseen)); taken.Sign() > 0 {
			o.Undone, o.Kept = o.Undone.Plus(taken), o.Kept.Plus(taken)
		}
	}
	return fresh
}

// guess is a bust or a correction that was applied to an earlier day's fill, whose ids a fill on its way may have too.
type guess struct {
	Report report
	Day    int
	// Was is the fill before it, and Number that fill's among all.
	Was    follow.Fill
	Number int
}

// reconsider takes back each guess that a fill shows to be about itself, and has it wait for that fill.
func (b *Book) reconsider(fill *report) {
	for i, g := range slices.Backward(b.kept.Guesses) {
		r := &g.Report
		if r.OrderID != fill.OrderID || r.Side != 0 && r.Side != fill.Side || !agree(r.Contract, fill.Contract) || !r.Overtook(&fill.Report) {
			continue
		}
		b.kept.Guesses = slices.Delete(b.kept.Guesses, i, i+1)
		guessed := func(p place) bool { return p.note().Number == g.Number }
		p, found := b.findFill(r, guessed, g.Was.ExecID)
		if !found {
			continue
		}
		step := p.order.Restore(p.index+1, g.Was)
		p.order.Apply(&step.Change)
		b.settle(p, r, KindCorrection, &step)
		r.OwnDay, r.Again = true, true
		b.adjust(b.find(r), r)
	}
}
