package check

import "github.com/fixcall/fixcall/validate"

// maxWaiting is how many verdicts may queue behind one that awaits the venue's answer.
const maxWaiting = 10_000

// finding is a verdict on its way out.
type finding struct {
	Verdict
	// guessed says that the refusal rests on where the order was thought to stand. If
	// the venue takes the request after all, the verdict is that of its terms alone.
	guessed bool
	ofTerms *validate.Refusal
}

func (f *finding) settle(accepted bool) {
	if f.guessed && accepted {
		f.Refusal = f.ofTerms
	}
	f.guessed = false
}

// queue gives out verdicts in the order of the log.
type queue struct {
	waiting []*finding
	report  func(Verdict) error
}

func (q *queue) add(f *finding) { q.waiting = append(q.waiting, f) }

// release gives out verdicts up to the first guess, and past it until no more than keep are left.
func (q *queue) release(keep int) error {
	for len(q.waiting) > 0 && (!q.waiting[0].guessed || len(q.waiting) > keep) {
		f := q.waiting[0]
		if q.waiting[0] = nil; len(q.waiting) == 1 {
			q.waiting = q.waiting[:0] // its room is used again
		} else {
			q.waiting = q.waiting[1:]
		}
		if err := q.report(f.Verdict); err != nil {
			return err
		}
	}
	return nil
}
