package certification

import (
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestCertifyVenueRefusesASimulatedOne(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "simulate: {enabled: true}\n")
	r := certifyVenue(t, "--fix", v.FIX, "--http", v.HTTP, "--run", "orders/cancel")
	r.Fails(t, "started without --simulate")
	harness.Equal(t, "the status", r.Code, 2)
}
