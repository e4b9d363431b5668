package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/fixcall/fixcall/internal/tools/bench"
)

var resting = flag.Int("resting", 600_000, "how many orders are entered and fixed while another session waits")

// pauses is how long a session that trades another instrument is held up by a great call.
func pauses() {
	var entering, fixing []float64
	for range *rounds {
		a := serve(sessions(8, 1, 0) + "  - {comp_id: BYSTANDER1, firm: BYSTANDER}\n")
		var took, answered time.Duration
		worstEntering := a.worstWait(func() { took = a.enter(*resting) })
		resident := a.residentBytes()
		worstFixing := a.worstWait(func() {
			answered = a.endCall()
			time.Sleep(time.Second) // for any snapshot that follows
		})
		a.remove()
		fmt.Printf("%d orders: entered in %.2f s, to %.0f MB resident, with a worst wait of %d ms; fixed and reported in %.2f s, with one of %d ms\n",
			*resting, took.Seconds(), resident/million, worstEntering.Milliseconds(), answered.Seconds(), worstFixing.Milliseconds())
		entering, fixing = append(entering, worstEntering.Seconds()/took.Seconds()), append(fixing, worstFixing.Seconds()/took.Seconds())
	}
	fmt.Printf("another session's worst wait while they are entered: %.3f× the time to enter them\n", median(entering))
	fmt.Printf("its wait while they are fixed: %.3f× the same\n", median(fixing))
}

// worstWait is the longest that an order or a cancel takes, from when it was due, while something else is done.
func (a *acceptor) worstWait(meanwhile func()) time.Duration {
	var result, log bytes.Buffer
	bystander := exec.Command(program("fixcall"), "bench", "--json", "--fix", a.fix, "--session-prefix", "BYSTANDER",
		"--symbol", "FRCF29", "--mix", "order=1,cancel=1", "--rate", "200", "--duration", "10m")
	bystander.Stdout, bystander.Stderr = &result, &log
	check(bystander.Start())
	time.Sleep(time.Second) // for it to log on
	meanwhile()
	check(bystander.Process.Signal(os.Interrupt))
	if err := bystander.Wait(); err != nil {
		check(fmt.Errorf("the bystander: %w\n%s", err, &log))
	}
	var r bench.Result
	check(json.Unmarshal(result.Bytes(), &r))
	return time.Duration(r.Max) * time.Microsecond
}
