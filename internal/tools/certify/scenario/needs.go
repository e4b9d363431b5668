package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Feature is something that FIX leaves a venue free not to have. A scenario may need it, and a profile claim it.
type Feature string

// The features that the runner itself asks about.
const (
	cancels    Feature = "cancel"
	massCancel Feature = "mass_cancel"
	matching   Feature = "matching"
	// These two are bodies of rules, which another venue is held to only if it asks.
	b3Rules    Feature = "b3"
	ownChoices Feature = "fixcall"
)

var features = []Feature{
	cancels, "replace", "status", massCancel, "mass_status", matching,
	"market", "ioc", "fok", "stop_limit", "iceberg", "min_qty", "cross",
	"symbol_check", "tick_check", "lot_check", "duplicate_check", "poss_resend",
	"recovery", "validation", "strict_session", b3Rules, ownChoices,
}

// needs is what a scenario asks of a venue.
type needs struct {
	features []Feature
	// dialect is empty for either.
	dialect config.Dialect
}

func (n *needs) add(words []string) error {
	if len(words) == 0 {
		return fmt.Errorf("the line ends where a dialect or a feature is expected: one of %v", features)
	}
	for _, word := range words {
		switch {
		case slices.Contains(dialects, config.Dialect(word)):
			n.dialect = config.Dialect(word)
		case slices.Contains(features, Feature(word)):
			n.features = append(slices.Clip(n.features), Feature(word))
		default:
			return fmt.Errorf("found %q where a dialect or a feature is expected: fix44, entrypoint or one of %v", word, features)
		}
	}
	return nil
}

// claims reports whether the venue is held to a feature. With no profile, it is held to them all.
func (t *Target) claims(f Feature) bool {
	return t.Profile == nil || slices.Contains(t.Profile.Features, f)
}

// speaks reports whether A's dialect suits a scenario. A scenario that needs fix44 needs it of B too.
func (t *Target) speaks(s *Scenario) bool {
	mixed := s.dialect == config.FIX44 && slices.Contains(s.roles, roleB) && t.clients[roleB].dialect != config.FIX44
	return s.dialect == "" || s.dialect == t.clients[roleA].dialect && !mixed
}

// lacks says why a scenario cannot be run, if it cannot.
func (t *Target) lacks(s *Scenario) (verdict report.Verdict, reason string) {
	var unclaimed []string
	for _, f := range s.features {
		if !t.claims(f) {
			unclaimed = append(unclaimed, string(f))
		}
	}
	switch {
	case !t.speaks(s):
		reason = fmt.Sprintf("needs sessions in the %s dialect", s.dialect)
	case slices.Contains(unclaimed, string(b3Rules)):
		reason = "it is B3's rule; the feature b3 asks for it"
	case slices.Contains(unclaimed, string(ownChoices)):
		reason = "it is fixcall's own choice; the feature fixcall asks for it"
	case len(unclaimed) > 0:
		return report.NotOffered, "not offered: " + strings.Join(unclaimed, ", ")
	case s.operates && t.API == nil:
		reason = "needs the venue's API"
	case s.advances && !t.frozen:
		reason = "needs a frozen clock"
	case slices.Contains(s.roles, roleB) && t.B == "" && !s.twin:
		reason = "needs a second session"
	case slices.Contains(s.roles, roleCopy) && t.DropCopy == "":
		reason = "needs a drop copy session"
	case t.today < s.from:
		reason = fmt.Sprintf("the rule is in force from %v", s.from)
	}
	return report.Skipped, reason
}
