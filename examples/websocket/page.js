import { atom, decode, encode, inspect, tuple } from "beamterms";

const socket = new WebSocket(`ws://${location.host}`);
socket.binaryType = "arraybuffer";

socket.addEventListener("message", ({ data }) => {
  const order = decode(data);
  const view = document.createElement("pre");
  view.textContent = inspect(order, { width: 80 });
  document.querySelector("main").append(view);
  socket.send(encode(tuple(atom("seen"), order.field("id"))));
});
