package certification

import (
	"sync"

	"github.com/quickfixgo/quickfix"
)

// certifyStore is one session's memory store, with a lock on its outbound side.
// The engine uses that side from the sender's goroutine and from its own.
type certifyStore struct {
	quickfix.MessageStore
	mu sync.Mutex
}

func (s *certifyStore) Create(id quickfix.SessionID) (_ quickfix.MessageStore, err error) {
	s.MessageStore, err = quickfix.NewMemoryStoreFactory().Create(id)
	return s, err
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
