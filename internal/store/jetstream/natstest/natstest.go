// Package natstest runs real NATS servers on loopback, for tests. The program is
// the one that go.mod names as a tool, so nothing has to be installed.
package natstest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// patience bounds every wait. It is reached only by a test that fails.
const patience = 30 * time.Second

var program = sync.OnceValues(func() (string, error) {
	var complaints strings.Builder
	cmd := exec.Command("go", "tool", "-n", "nats-server")
	cmd.Stderr = &complaints
	path, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("building nats-server: %w\n%s", err, &complaints)
	}
	return strings.TrimSpace(string(path)), nil
})

// Server is a nats-server process and its folder, which outlasts a restart.
type Server struct {
	Name, Address string
	// Door is the proxy that has the address, if there is one.
	Door *Proxy

	t     testing.TB
	dir   string
	route string
	links []*Proxy
	cmd   *exec.Cmd // nil while it is not running
}

// Cluster is servers with JetStream that know each other, or one alone.
type Cluster []*Server

// Start runs a cluster until the test ends. Each server's configuration gets the extra lines.
func Start(t testing.TB, size int, extra string) Cluster {
	t.Helper()
	cluster := newCluster(t, size)
	for _, s := range cluster {
		var routes []string
		for _, other := range cluster {
			routes = append(routes, other.route)
		}
		s.begin(extra, routes, "")
	}
	return cluster
}

// StartBehindProxies runs three servers that reach each other, and are reached, only through proxies.
func StartBehindProxies(t testing.TB) Cluster {
	t.Helper()
	cluster, nowhere := newCluster(t, 3), StartProxy(t, "")
	nowhere.Follow(Down) // it is where each server tells the others to find it
	for i, s := range cluster {
		next := cluster[(i+1)%len(cluster)]
		link := StartProxy(t, next.route)
		s.links, next.links = append(s.links, link), append(next.links, link)
		s.begin("", []string{s.route, link.Address}, fmt.Sprintf("advertise: %q, no_advertise: true", nowhere.Address))
		s.Door = StartProxy(t, s.Address)
		s.Address = s.Door.Address
	}
	return cluster
}

// SetRoutes puts rules on all that passes between the server and the others.
func (s *Server) SetRoutes(rules Rules) {
	for _, link := range s.links {
		link.Follow(rules)
	}
}

func newCluster(t testing.TB, size int) (cluster Cluster) {
	for i := range size {
		cluster = append(cluster, &Server{Name: fmt.Sprint("n", i+1), Address: FreeAddress(t), route: FreeAddress(t), t: t, dir: t.TempDir()})
	}
	return cluster
}

func (s *Server) begin(extra string, routes []string, clustering string) {
	s.t.Helper()
	settings := fmt.Sprintf("server_name: %s\nlisten: %q\nstore_dir: %q\nlog_file: %q\n%s\n", s.Name, s.Address, s.dir, s.logFile(), extra)
	if len(routes) > 1 {
		settings += fmt.Sprintf("cluster {name: test, listen: %q, routes: [\"nats://%s\"]\n%s}\n", s.route, strings.Join(routes, `", "nats://`), clustering)
	}
	must(s.t, os.WriteFile(filepath.Join(s.dir, "nats.conf"), []byte(settings), 0o600))
	s.t.Cleanup(s.finish)
	s.Start()
}

// Store is the folder of the server's streams.
func (s *Server) Store() string { return filepath.Join(s.dir, "jetstream") }

// PID is that of the running process.
func (s *Server) PID() int { return s.cmd.Process.Pid }

func (s *Server) logFile() string { return filepath.Join(s.dir, "nats.log") }

// Start runs the process, and returns once it accepts connections.
func (s *Server) Start() {
	s.t.Helper()
	path, err := program()
	must(s.t, err)
	_ = os.Remove(s.logFile()) // there is none at first
	s.cmd = exec.Command(path, "--jetstream", "--config", filepath.Join(s.dir, "nats.conf"))
	s.cmd.Stderr = os.Stderr
	must(s.t, s.cmd.Start())
	await(s.t, s.Name+" is ready", func() bool {
		log, _ := os.ReadFile(s.logFile())
		return strings.Contains(string(log), "Server is ready")
	})
}

// Kill is kill -9, and returns once the process has gone.
func (s *Server) Kill() {
	if s.cmd != nil {
		_ = s.cmd.Process.Kill() // it may have exited
		_ = s.cmd.Wait()         // with an error, as expected
		s.cmd = nil
	}
}

func (s *Server) finish() {
	if s.Kill(); s.t.Failed() {
		log, _ := os.ReadFile(s.logFile())
		s.t.Logf("the end of %s's log:\n%s", s.Name, log[max(len(log)-1500, 0):])
	}
}

// URLs lists the servers for a client.
func (c Cluster) URLs() (urls []string) {
	for _, s := range c {
		urls = append(urls, "nats://"+s.Address)
	}
	return urls
}

// Client connects until the test ends.
func (c Cluster) Client(t testing.TB) jetstream.JetStream {
	t.Helper()
	conn, err := nats.Connect(strings.Join(c.URLs(), ","))
	must(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(t, err)
	return js
}

// Leader waits until a server leads a stream and every replica is current, and returns that server.
func (c Cluster) Leader(t testing.TB, name string) (leader *Server) {
	t.Helper()
	js := c.Client(t)
	await(t, "stream "+name+" has a leader", func() bool {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		stream, err := js.Stream(ctx, name)
		if err != nil {
			return false
		}
		group := stream.CachedInfo().Cluster
		for _, replica := range group.Replicas {
			if replica.Offline || replica.Active == 0 || replica.Active > 1500*time.Millisecond {
				return false
			}
		}
		for _, s := range c {
			if s.Name == group.Leader {
				leader = s
			}
		}
		return leader != nil
	})
	return leader
}

var handedOut sync.Map

// FreeAddress returns a loopback address that a process can give up and listen
// on again, since its port is below those that the system hands out.
func FreeAddress(t testing.TB) string {
	t.Helper()
	for range 100 {
		address := fmt.Sprint("127.0.0.1:", 12000+rand.IntN(20000))
		if _, taken := handedOut.LoadOrStore(address, true); taken {
			continue
		}
		if listener, err := net.Listen("tcp", address); err == nil {
			must(t, listener.Close())
			return address
		}
	}
	t.Fatal("no free port was found")
	return ""
}

func await(t testing.TB, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for !holds() {
		if time.Sleep(10 * time.Millisecond); time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
