package foreign

import (
	"fmt"
	"math/rand/v2"
)

// Broker makes up a session's requests. It waits for no answer, so its changes cross fills and each other.
type Broker struct {
	session           string
	symbols, accounts []string
	random            *rand.Rand
	sent              int
	// orders has the last request on each.
	orders []Message
}

// NewBroker returns one that trades multiples of ten at about 4.80.
func NewBroker(seed uint64, session string, symbols, accounts []string) *Broker {
	return &Broker{session: session, symbols: symbols, accounts: accounts, random: rand.New(rand.NewPCG(seed, 2))}
}

// Next is a D, a G or an F.
func (b *Broker) Next() Message {
	b.sent++
	id := Message("").with(49, b.session).with(11, fmt.Sprint("c", b.sent))
	terms := Message(fmt.Sprintf("38=%d0|40=2|44=4.8%d|", 1+b.random.IntN(5), b.random.IntN(3)))
	if len(b.orders) == 0 || b.random.IntN(5) < 2 {
		order := ("35=D|"+id).with(1, pick(b.random, b.accounts...)).with(55, pick(b.random, b.symbols...)).
			with(54, pick(b.random, "1", "2")).with(59, pick(b.random, "0", "0", "1")) + terms
		b.orders = append(b.orders, order)
		return order
	}
	const recent = 4
	last := &b.orders[len(b.orders)-1-b.random.IntN(min(len(b.orders), recent))]
	change := id.with(41, last.Get(11)).with(1, last.Get(1)).with(55, last.Get(55)).with(54, last.Get(54))
	if b.random.IntN(3) == 0 {
		return ("35=F|" + change).with(38, last.Get(38))
	}
	*last = ("35=G|"+change).with(59, last.Get(59)) + terms
	return *last
}
