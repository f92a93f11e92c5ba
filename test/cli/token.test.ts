import { encode, ex } from "beamterms";
import { expect, test } from "vitest";
import { keyOf, ROWS, rowNamed, signed } from "../phoenix/model.js";
import { bytes } from "../support/bytes.js";
import { beamterms } from "../support/command.js";

const { token } = rowNamed("integer");
const PAYLOAD = "{42, 1767225600123, 86400}\n";
const WARNING = expect.stringMatching(/^beamterms: [^\n]*not verified[^\n]*\n$/);

test.each([
  token,
  `"${token}"`,
  `\ufeff${token}\r\n`,
  `\`\`\`\n${token}\n\`\`\`\n`,
  `${token.slice(0, 20)}\n  ${token.slice(20, 50)}\n  ${token.slice(50)}`,
  `_shop_key=${token}`,
  `Cookie: theme=dark; _shop_key=${token}; lang=en`,
  `set-cookie: _shop_key=${token}; path=/; HttpOnly; SameSite=Lax`,
  `Authorization: Bearer ${token}`,
  `ws://shop.test/socket/websocket?token=${token}&vsn=2.0.0`,
  `<div data-phx-session="${token}">`,
])("decode prints the payload in %j, and says that it is not verified", async (text) => {
  const expected = { status: 0, out: PAYLOAD, err: WARNING };
  expect(await beamterms(["decode", text])).toMatchObject(expected);
  expect(await beamterms(["decode"], Buffer.from(`\ufeff${text}`, "utf16le"))).toMatchObject(
    expected,
  );
});

test.each(ROWS.filter((row) => row.outcome === "ok" && row.kind !== "csrf"))(
  "$kind, $name",
  async (row) => {
    const { status, out, err } = await beamterms(["decode", "--width", "0", row.token]);
    if (row.token.startsWith("SFM")) expect([status, err]).toEqual([0, WARNING]);
    else expect([status, out, err]).toEqual([2, "", expect.stringContaining("a key is needed")]);
    if (row.kind === "session" && status === 0) expect(out).toBe(`${row.inspect}\n`);
  },
);

test("a session of the JSON serializer prints as the map that Elixir reads", async () => {
  const cookie = signed(bytes('{"price":1.0,"price":2}'), keyOf(""));
  expect(await beamterms(["decode", cookie])).toMatchObject({
    out: '%{"price" => 1.0}\n',
    err: WARNING,
  });
});

test("explain and --all warn too", async () => {
  expect(await beamterms(["decode", "--all", token])).toMatchObject({ out: PAYLOAD, err: WARNING });
  expect(await beamterms(["explain", token])).toMatchObject({ status: 0, err: WARNING });
});

test.each([
  [`a=${token}; b=${token}`, "more than one token"],
  [`a=${token}; b=${rowNamed("encrypted").token}`, "more than one token"],
  [`${token.slice(0, 20)}…`, "read as a signed token: the input ends early"],
  [rowNamed("host token allowed by suffix").token, "read as a signed token: the input is not Ext"],
  ["XCP.bin", "no such file"],
])("%s is trouble: %s", async (text, cause) => {
  const expected = { status: 2, out: "", err: expect.stringContaining(cause) };
  expect(await beamterms(["decode", text])).toMatchObject(expected);
});

test("ETF that holds a token is read as ETF, and --from is obeyed", async () => {
  const blob = encode(ex`${token}`);
  const escaped = `"\\x83m\\x00\\x00\\x00\\x${token.length.toString(16)}${token}"`;
  for (const input of [blob, escaped]) {
    expect(await beamterms(["decode"], input)).toMatchObject({ out: `"${token}"\n`, err: "" });
  }
  expect((await beamterms(["decode", "--from", "base64", token])).status).toBe(2);
});
