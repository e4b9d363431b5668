package jetstream

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// The stream is read by direct get in batches, which came with this version.
var (
	leastVersion  = []int{2, 11}
	versionAdvice = fmt.Sprintf("fixcall needs nats-server %d.%d or later", leastVersion[0], leastVersion[1])
)

// checkVersions asks each server that is up, since any may come to hold a replica.
// An older one would take every append, and never give them back.
func (r *remote) checkVersions() error {
	faults := make([]error, len(r.Servers))
	var asking sync.WaitGroup
	for i, server := range r.Servers {
		asking.Go(func() {
			conn, err := nats.Connect(server, append(r.connectionOptions("version"), nats.Timeout(time.Second))...)
			if err != nil {
				return // if it is old, the first read that it answers will say so
			}
			defer conn.Close()
			version, numbers := conn.ConnectedServerVersion(), make([]int, 2)
			if _, err := fmt.Sscanf(version, "%d.%d", &numbers[0], &numbers[1]); err != nil || slices.Compare(numbers, leastVersion) < 0 {
				faults[i] = fmt.Errorf("the NATS server at %s is version %q; %s", server, version, versionAdvice)
			}
		})
	}
	asking.Wait()
	return errors.Join(faults...)
}
