// Package jetstream keeps a journal on NATS JetStream, where several processes can
// share it: blocks in a stream, snapshots in an object store, and in a key-value
// store the lease that says who leads.
//
// The lease only decides who tries to write. Safety comes from the stream: each
// append names the sequence that it follows, and a new leader's first append
// takes the sequence that the old one would need.
package jetstream

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
)

// remote is the connections to a journal, and what readers and writers of it share.
type remote struct {
	config.Stream
	log zerolog.Logger
	// Each has its own connection, so that neither an append nor the lease waits behind a snapshot.
	appends, bulk, leasing jetstream.JetStream

	blocks    jetstream.Stream
	snapshots jetstream.ObjectStore
	leases    jetstream.KeyValue

	// patience is how long one operation is tried for, as a [time.Duration]. Zero is for ever.
	patience atomic.Int64
	cache    cache
	// mark is nil unless the process is a venue.
	mark *mark

	// transfers counts the snapshots on their way, behind which a request on bulk may wait.
	transfers    atomic.Int32
	stopWatching func()
}

// commandPatience outlasts an election among the NATS servers.
const commandPatience = 15 * time.Second

// attach connects to a journal. With create, it makes whatever parts of it are missing.
func attach(ctx context.Context, settings config.Stream, create bool, patience time.Duration, log zerolog.Logger) (*remote, error) {
	r := &remote{Stream: settings, log: log.With().Str("stream", settings.Name).Logger(), stopWatching: func() {}}
	r.patience.Store(int64(patience))
	err := r.connect(ctx)
	if err == nil {
		r.watch()
		err = r.retry(ctx, "opening the stream", func(ctx context.Context) error { return refusalIsFinal(r.bind(ctx, create)) })
	}
	if err != nil {
		r.disconnect()
		return nil, err
	}
	return r, nil
}

// The first piece of a cut has a subject of its own, by which trimming finds it.
func (r *remote) cutSubject() string   { return "fixcall." + r.Name + ".cut" }
func (r *remote) pieceSubject() string { return "fixcall." + r.Name + ".piece" }

func (r *remote) bind(ctx context.Context, create bool) (err error) {
	if r.blocks, err = r.bulk.Stream(ctx, r.Name); create && errors.Is(err, jetstream.ErrStreamNotFound) {
		r.blocks, err = r.bulk.CreateStream(ctx, jetstream.StreamConfig{
			Name: r.Name, Description: "fixcall journal", Subjects: []string{r.cutSubject(), r.pieceSubject()},
			Replicas: r.Replicas, Storage: jetstream.FileStorage, Discard: jetstream.DiscardNew, DenyDelete: true, AllowDirect: true,
		})
	}
	if err != nil {
		return err
	}
	if err := r.checkConfig(r.blocks.CachedInfo().Config); err != nil {
		return final{err}
	}
	if r.snapshots, err = r.bulk.ObjectStore(ctx, r.Name); create && errors.Is(err, jetstream.ErrBucketNotFound) {
		r.snapshots, err = r.bulk.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: r.Name, Description: "fixcall snapshots", Replicas: r.Replicas})
	}
	if err != nil {
		return err
	}
	if r.leases, err = r.leasing.KeyValue(ctx, r.Name); create && errors.Is(err, jetstream.ErrBucketNotFound) {
		r.leases, err = r.leasing.CreateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: r.Name, Description: "fixcall lease", Replicas: r.Replicas})
	}
	return err
}

// refusalIsFinal marks the answers that waiting for the cluster would not change.
func refusalIsFinal(err error) error {
	const (
		invalidConfig   jetstream.ErrorCode = 10052
		subjectsOverlap jetstream.ErrorCode = 10065
		notClustered    jetstream.ErrorCode = 10074
	)
	refusal, _ := errors.AsType[*jetstream.APIError](err)
	switch {
	case errors.Is(err, jetstream.ErrStreamNotFound), errors.Is(err, jetstream.ErrBucketNotFound):
		return final{errors.New("the servers hold no journal of that name; see the setting stream.name")}
	case refusal == nil:
		return err
	}
	switch refusal.ErrorCode {
	case notClustered:
		return final{errors.New("the server is not part of a cluster; for a trial with one server, set stream.replicas to 1")}
	case invalidConfig, subjectsOverlap, jetstream.JSErrCodeJetStreamNotEnabled, jetstream.JSErrCodeJetStreamNotEnabledForAccount:
		return final{err}
	default:
		return err
	}
}

// checkConfig refuses a stream, made or edited by someone else, that could drop what it has acknowledged.
func (r *remote) checkConfig(c jetstream.StreamConfig) error {
	var fault string
	switch {
	case c.Replicas < r.Replicas:
		fault = fmt.Sprintf("its replicas are %d, and the setting stream.replicas is %d", c.Replicas, r.Replicas)
	case c.Storage != jetstream.FileStorage || c.PersistMode == jetstream.AsyncPersistMode:
		fault = "it must have file storage, and the default persistence mode"
	case c.Retention != jetstream.LimitsPolicy || c.Discard != jetstream.DiscardNew || c.MaxAge != 0 || c.MaxMsgsPerSubject > 0:
		fault = "it deletes messages by itself; it must have limits retention, discard new, no maximum age and no limit per subject"
	case !slices.Contains(c.Subjects, r.cutSubject()) || !slices.Contains(c.Subjects, r.pieceSubject()):
		fault = fmt.Sprintf("its subjects must be %s and %s", r.cutSubject(), r.pieceSubject())
	case !c.AllowDirect:
		fault = "it must allow direct get"
	default:
		return nil
	}
	return errors.New("it cannot hold a journal: " + fault)
}

// state asks the server that leads the stream what it holds.
func (r *remote) state(ctx context.Context) (state jetstream.StreamState, err error) {
	err = r.retry(ctx, "asking about the stream", func(ctx context.Context) (err error) {
		state, err = r.stateOnce(ctx)
		return err
	})
	return state, err
}

func (r *remote) stateOnce(ctx context.Context) (jetstream.StreamState, error) {
	return leadersState(ctx, r.bulk, r.Name)
}

// leadersState takes an answer only from a server that a majority still follows.
// One that has been cut off goes on believing that it leads for up to 20 seconds.
func leadersState(ctx context.Context, js jetstream.JetStream, name string) (state jetstream.StreamState, err error) {
	const silence = 3 * time.Second // three of NATS's heartbeats, and less than it takes to elect another
	stream, err := js.Stream(ctx, name)
	if err != nil {
		return state, err
	}
	info, following := stream.CachedInfo(), 0
	if info.Config.Replicas > 1 && info.Cluster != nil && info.Cluster.Leader != "" {
		for _, replica := range info.Cluster.Replicas {
			if replica.Active > 0 && replica.Active < silence {
				following++
			}
		}
	}
	if following < info.Config.Replicas/2 {
		return state, errors.New("no server leads the stream")
	}
	return info.State, nil
}
