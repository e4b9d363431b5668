package certification

import (
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/quickfixgo/quickfix"
)

// certifyStore is one session's memory store, with a lock on its outbound side.
// The engine uses that side from the sender's goroutine and from its own.
type certifyStore struct {
	quickfix.MessageStore
	mu sync.Mutex
}

// certifyStores keeps each session's store for the next engine that asks for it.
type certifyStores map[quickfix.SessionID]*certifyStore

func (all certifyStores) Create(id quickfix.SessionID) (_ quickfix.MessageStore, err error) {
	if all[id] == nil {
		all[id] = new(certifyStore)
		all[id].MessageStore, err = quickfix.NewMemoryStoreFactory().Create(id)
	}
	return all[id], err
}

// sendFields sends a message whose plain fields are written as tag=value|tag=value.
func sendFields(session quickfix.SessionID, msgType, fields string, groups ...*quickfix.RepeatingGroup) error {
	m := quickfix.NewMessage()
	m.Header.SetString(35, msgType)
	setFields(&m.Body.FieldMap, fields)
	for _, group := range groups {
		m.Body.SetGroup(group)
	}
	return quickfix.SendToTarget(m, session)
}

// setFields lets the last value of a tag win, and passes over an empty one.
func setFields(into *quickfix.FieldMap, fields string) {
	for field := range strings.SplitSeq(fields, "|") {
		if number, value, _ := strings.Cut(field, "="); value != "" {
			tag, _ := strconv.Atoi(number)
			into.SetString(quickfix.Tag(tag), value)
		}
	}
}

func (s *certifyStore) lock() (unlock func()) {
	s.mu.Lock()
	return s.mu.Unlock
}

func (s *certifyStore) NextSenderMsgSeqNum() int {
	defer s.lock()()
	return s.MessageStore.NextSenderMsgSeqNum()
}

func (s *certifyStore) SaveMessageAndIncrNextSenderMsgSeqNum(seq int, m []byte) error {
	defer s.lock()()
	return s.MessageStore.SaveMessageAndIncrNextSenderMsgSeqNum(seq, m)
}

// CreationTime is called on each pass of the engine's loop, which spins while its writer is busy.
func (s *certifyStore) CreationTime() time.Time {
	runtime.Gosched()
	defer s.lock()()
	return s.MessageStore.CreationTime()
}

func (s *certifyStore) Reset() error {
	defer s.lock()()
	return s.MessageStore.Reset()
}

func (s *certifyStore) IterateMessages(first, last int, each func([]byte) error) error {
	unlock := s.lock()
	messages, err := s.GetMessages(first, last)
	unlock()
	for i := 0; err == nil && i < len(messages); i++ {
		err = each(messages[i])
	}
	return err
}
