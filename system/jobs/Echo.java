// A JInterface node for jinterface.test.ts. It answers calls with their requests, and prints the rest.
import com.ericsson.otp.erlang.*;
import java.io.IOException;
import java.net.*;

public class Echo {
  public static void main(String[] args) throws Exception {
    OtpMbox box = new OtpNode(args[0], args[1], 0, new Loopback()).createMbox("echo");
    System.out.println("ready");
    while (true) {
      try {
        handle(box, box.receive());
      } catch (OtpErlangExit exit) {
        System.out.println("exit " + exit.reason());
      }
    }
  }

  static void handle(OtpMbox box, OtpErlangObject message) {
    OtpErlangObject[] parts = message instanceof OtpErlangTuple tuple ? tuple.elements() : null;
    if (parts != null && isAtom(parts[0], "$gen_call")) {
      OtpErlangTuple from = (OtpErlangTuple) parts[1];
      OtpErlangObject reply = isAtom(parts[2], "self") ? box.self() : parts[2];
      box.send((OtpErlangPid) from.elementAt(0), pair(from.elementAt(1), reply));
    } else if (parts != null && isAtom(parts[0], "ask_rex")) {
      box.send("rex", ((OtpErlangAtom) parts[1]).atomValue(), pair(box.self(), parts[2]));
    } else {
      System.out.println(message);
    }
  }

  static boolean isAtom(OtpErlangObject term, String name) {
    return term.equals(new OtpErlangAtom(name));
  }

  static OtpErlangTuple pair(OtpErlangObject first, OtpErlangObject second) {
    return new OtpErlangTuple(new OtpErlangObject[] {first, second});
  }

  /** By default JInterface listens on every address. */
  static class Loopback extends OtpSocketTransportFactory {
    @Override
    public OtpServerTransport createServerTransport(int port) throws IOException {
      ServerSocket server = new ServerSocket(port, 50, InetAddress.getByName("127.0.0.1"));
      return new OtpServerTransport() {
        public int getLocalPort() {
          return server.getLocalPort();
        }

        public OtpTransport accept() throws IOException {
          return new OtpSocketTransport(server.accept());
        }

        public void close() throws IOException {
          server.close();
        }
      };
    }
  }
}
