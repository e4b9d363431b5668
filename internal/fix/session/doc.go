// Package session runs QuickFIX/Go as the FIX session layer, behind the door
// and on top of the ledger, and works around the library's faults.
//
// The library never parses a client's bytes. Each message reaches it inside an
// envelope built here, and is checked against the dictionary when the library
// hands it back in sequence.
//
// This package and the door rest on the following behaviour, which the library
// does not promise. Each item gives the code that rests on it, and its test against
// the bare library. TestLibraryVersion fails on any version but the one that was read.
//
// # Its log
//
//   - OnOutgoing sees every message sent, in order, as the very slice that was
//     stored, which is never written again.
//     For watch.OnOutgoing and shortcut.emptiedBy: TestLibraryLogsWhatItSends.
//   - The validator is given the real connection, and a failed write on it ends nothing.
//     For callbacks.Validate: TestLibraryIgnoresFailedWrites.
//   - OnIncoming sees a message once, before it is put behind a gap. The
//     application gets it only in its turn.
//     For watch.OnIncoming and session.receive: TestLibraryLogsBeforeTheGap.
//   - It parses the very bytes that OnIncoming has left, and answers a Logout whatever its number.
//     For Link.deferLogout: TestLibraryParsesWhatItsLogLeaves.
//
// # Its lock and its goroutine
//
//   - One lock covers numbering, storing and sending, for its own messages too.
//     For shortcut: TestLibraryStoresAndSendsUnderOneLock.
//   - FromAdmin and FromApp run outside that lock, and what they send goes before
//     its own answer.
//     For session.flush and session.pause: TestLibraryCallsBackOutsideItsLock.
//   - One goroutine makes every call for a session, except those of SendToTarget,
//     which numbers and stores on its caller's before it returns.
//     For session's unguarded fields, and inFlight: TestLibraryKeepsToOneGoroutine.
//   - Each pass of that goroutine's loop asks for CreationTime, and a zero resets nothing.
//     For store.CreationTime: TestLibraryAsksForCreationTimeOnEachPass.
//
// # Its calls on the store
//
//   - It keeps no copy of either number, and moves the outbound one only by
//     SaveMessageAndIncrNextSenderMsgSeqNum.
//     For session.frameFollowers and store: TestLibraryTakesItsNumbersFromTheStore.
//   - SendToTarget returns that call's error, and neither sends the message nor ends the session.
//     For errTaken: TestLibraryDropsWhatTheStoreRefuses.
//   - A message is counted after the application has had it, and before the next is read.
//     For session.seq and store.IncrNextTargetMsgSeqNum: TestLibraryCountsAfterTheApplication.
//   - A rejected message is counted even if it is out of sequence.
//     For store.IncrNextTargetMsgSeqNum: TestLibraryCountsARejectOutOfSequence.
//   - One with a wrong CompID, or a SendingTime 120 s out, is rejected through ToAdmin and not counted.
//     For callbacks.ToAdmin and maxClockSkew: TestLibraryDoesNotCountABadHeader.
//   - A SequenceReset reaches FromAdmin before the number moves, and what it passes over is dropped.
//     For session.skip and session.rescue: TestLibraryDropsWhatAGapFillPasses.
//   - A Logon reaches FromAdmin before any reset, and OnLogon follows the answer,
//     which ToAdmin may edit.
//     For callbacks.FromAdmin, ToAdmin and OnLogon: TestLibraryLogsOnInOrder.
//
// # Its resends
//
//   - FromAdmin comes first, ToApp comes while its message is being visited, and
//     NextTargetMsgSeqNum is not called until all has been sent. Gaps are filled
//     only as far as the last message visited.
//     For session.held, session.resending and store.IterateMessages: TestLibraryResendsInOrder.
//   - It writes the stored body, after the header as ToApp leaves it, which ends in OrigSendingTime.
//     For callbacks.ToApp: TestLibraryWritesAResendsHeaderAfterToApp.
//   - An error from IterateMessages ends the session.
//     For store.IterateMessages: TestLibraryLeavesAFailedResend.
//
// # Its messages
//
//   - With no dictionary it checks no body, and keeps XmlData in the header, with no length.
//     For session.envelope and session.receive: TestLibraryPassesAnEnvelope.
//   - It writes a value as it is, SOHs and all, after a header in [wire.Body.Header]'s order.
//     For setBody, session.compose and session.frameFollowers: TestLibraryFramesAsWireDoes.
//   - A Reject has the message's SubIDs, LocationIDs and third parties, reversed.
//     For copyRoute: TestLibraryReversesARejectsRoute.
//   - It disconnects on a HeartBtInt of zero, and takes one of ten years.
//     For noHeartbeats: TestLibraryNeedsAHeartBtInt.
//   - A report that leaves its queue restarts the heartbeat timer.
//     For session.offer: TestLibraryRestartsItsHeartbeatTimer.
//
// # Its connections
//
//   - At the end of its input it deals with all that came, calls OnLogout, and only
//     then closes, ready for another connection. What is queued meanwhile is never sent.
//     For Link.HangUp, Link.Close, shortcut.queued and the door's Relay.Run: TestLibraryFinishesBeforeItCloses.
//   - When it ends a session, it logs "Disconnected" and then forgets messageIn, the unexported
//     channel on which its reader may be waiting. That reader ends once it is drained.
//     For input and watch.OnEvent: TestLibraryAbandonsItsReader.
//   - A Logout given to SendToTarget is only sent. Stop sends one through ToAdmin,
//     and an acceptor then closes with no answer.
//     For session.say, Engine.Stop and Link.AwaitLogout: TestLibraryLogsOutUnanswered.
//   - Sessions are registered for the whole process, a failed start leaves them so,
//     and a qualifier makes another.
//     For callbacks.listen and Initiate: TestLibraryRegistersSessionsGlobally.
//   - An initiator dials, calls Refresh, and only then numbers a Logon, which
//     ResetSeqNumFlag from ToAdmin makes number 1. It sends no more until it is
//     answered. If it never is, it calls OnLogout and dials again.
//     For Initiator.Connect, accept and ToAdmin, and the door's Dialer: TestLibraryInitiatesInOrder.
//   - If Refresh fails, an initiator numbers nothing, and can be stopped.
//     For heldStore.Refresh and Initiator.Stop: TestLibraryStopsAfterAFailedRefresh.
package session
