package operator

import (
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }
