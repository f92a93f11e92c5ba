// OTP treats the log events of a process whose group leader is on another node as that node's: some
// handlers drop them, and the other node is sent a copy. And if that leader goes, the process's next
// print raises. So a call's leader is always on the BEAM, and passes requests on to one of ours.

import type { Pid } from "../../terms/identifiers.js";
import type { Connection } from "../net/connection.js";
import type { Process } from "../process/process.js";
import type { Rpc } from "./rpc.js";
import { script } from "./script.js";

/**
 * The owner ends with `normal` once the call has. With any other reason its processes may live on,
 * so they are handed over to the node's own leader, as are the requests on their way here.
 */
const SOURCE = `
  Self = self(),
  OwnerMonitor = monitor(process, Owner),
  Reply ! ready,
  Retire = fun() ->
    Heir = hd([Pid || Pid <- [whereis(user), group_leader()], is_pid(Pid)]),
    [catch group_leader(Heir, Pid) || Pid <- processes(), process_info(Pid, group_leader) =:= {group_leader, Self}],
    (fun Drain(Wait) -> receive Late -> Heir ! Late, Drain(5000) after Wait -> exit(normal) end end)(500)
  end,
  Loop = fun Loop() ->
    receive
      {io_request, From, ReplyAs, Request} = Whole ->
        Ref = make_ref(),
        erlang:send(Owner, {io_request, Self, Ref, Request}, [noconnect]),
        receive
          {io_reply, Ref, Answer} -> From ! {io_reply, ReplyAs, Answer}, Loop();
          {'DOWN', OwnerMonitor, _, _, _} -> Self ! Whole, Retire()
        end;
      {'DOWN', OwnerMonitor, _, _, normal} -> exit(normal);
      {'DOWN', OwnerMonitor, _, _, _} -> Retire();
      _ -> Loop()
    end
  end,
  Loop().`;

/** A group leader on the other node that stands for `owner`. A node that is no BEAM needs none. */
export async function leaderFor(rpc: Rpc, connection: Connection, owner: Process): Promise<Pid> {
  const erpc = await script(rpc, connection, SOURCE, { Owner: owner.pid });
  if (erpc === undefined) return owner.pid;
  return new Promise((resolve, onError) => {
    const onReply = (): void => resolve(erpc.pid!);
    erpc.start(connection, rpc.silentLeader.pid, {
      onReply,
      onOutcome: () => resolve(owner.pid),
      onError,
    });
  });
}
