// A QuickFIX C++ acceptor, with the memory store, that only acknowledges each order.
//
//   baseline [-threaded] SETTINGS
#include <quickfix/Application.h>
#include <quickfix/MessageStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketAcceptor.h>
#include <quickfix/ThreadedSocketAcceptor.h>

#include <netinet/in.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <string>

// QuickFIX 1.15 listens on every address, and has no setting for that. It gets this bind in place of the C library's.
extern "C" int bind(int socket, const sockaddr *address, socklen_t) throw() {
  sockaddr_in loopback = *reinterpret_cast<const sockaddr_in *>(address);
  loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return syscall(SYS_bind, socket, &loopback, sizeof loopback);
}

class Acknowledger : public FIX::NullApplication {
  std::atomic<long> last{0};

  void fromApp(const FIX::Message &order, const FIX::SessionID &id) throw() override {
    using namespace FIX::FIELD;
    FIX::Message report;
    report.getHeader().setField(MsgType, "8");
    for (int tag : {ClOrdID, Symbol, Side, OrderQty, Price}) report.setField(tag, order.getField(tag));
    for (int tag : {ExecType, OrdStatus, CumQty, AvgPx}) report.setField(tag, "0");
    const std::string number = std::to_string(++last);
    report.setField(OrderID, number);
    report.setField(ExecID, number);
    report.setField(LeavesQty, order.getField(OrderQty));
    FIX::Session::sendToTarget(report, id);
  }
};

int main(int argc, char **argv) {
  Acknowledger application;
  FIX::MemoryStoreFactory stores;
  FIX::SessionSettings settings(argv[argc - 1]);
  if (argv[1] == std::string("-threaded")) {
    FIX::ThreadedSocketAcceptor acceptor(application, stores, settings);
    acceptor.start();
    for (;;) pause(); // until it is killed
  }
  FIX::SocketAcceptor(application, stores, settings).block();
}
