// The payloads as protobuf messages. A time is text and a 64-bit id is a string, as in their JSON,
// so that every way gives the same values. A field that is null there is absent here.
import { protobuf } from "./peers/portable.js";

const PROTO = `
  syntax = "proto3";
  message Event {
    message Order {
      int32 id = 1; string user = 2; double amount = 3; string currency = 4; bool paid = 5;
      repeated string tags = 6; double ts = 7;
    }
    string kind = 1; string name = 2; Order order = 3;
  }
  message Structs {
    message User {
      int32 id = 1; string name = 2; string email = 3; optional string bio = 4; string role = 5;
      bool active = 6; int32 age = 7; double score = 8; repeated string tags = 9;
      string inserted_at = 10; string updated_at = 11;
    }
    repeated User value = 1;
  }
  message Guild {
    message Role {
      string id = 1; string name = 2; int32 color = 3; bool hoist = 4; int32 position = 5;
      string permissions = 6; bool managed = 7; bool mentionable = 8; optional string icon = 9;
    }
    message Overwrite { string id = 1; int32 type = 2; string allow = 3; string deny = 4; }
    message Channel {
      string id = 1; int32 type = 2; string name = 3; int32 position = 4; optional string topic = 5;
      bool nsfw = 6; optional string parent_id = 7; string last_message_id = 8;
      int32 rate_limit_per_user = 9; repeated Overwrite permission_overwrites = 10;
    }
    message User {
      string id = 1; string username = 2; optional string global_name = 3; string discriminator = 4;
      optional string avatar = 5; bool bot = 6; int32 public_flags = 7;
    }
    message Member {
      User user = 1; optional string nick = 2; repeated string roles = 3; string joined_at = 4;
      optional string premium_since = 5; bool deaf = 6; bool mute = 7; bool pending = 8;
      int32 flags = 9;
    }
    message Presence {
      message Id { string id = 1; }
      message Status { string desktop = 1; }
      message Activity { string name = 1; int32 type = 2; double created_at = 3; }
      Id user = 1; string status = 2; Status client_status = 3; repeated Activity activities = 4;
    }
    message Data {
      string id = 1; string name = 2; string icon = 3; string owner_id = 4; bool large = 5;
      int32 member_count = 6; repeated string features = 7; repeated Role roles = 8;
      repeated Channel channels = 9; repeated Member members = 10; repeated Presence presences = 11;
    }
    int32 op = 1; int32 s = 2; string t = 3; Data d = 4;
  }
  message Numbers { repeated double value = 1; }
  message Bigmap { map<string, int32> value = 1; }
  message Text { string value = 1; }
`;

const { root } = protobuf.parse(PROTO, { keepCase: true });

/** A message is an object, so a payload of another type becomes its one field. */
function messageOf(name: string, plain) {
  if (name === "event") return { kind: plain[0], name: plain[1], order: plain[2] };
  return name === "guild" ? plain : { value: plain };
}

/** The generated reader and writer of a payload, and the payload as a message. */
export function protobufOf(name: string, plain: unknown) {
  const type = root.lookupType(name[0].toUpperCase() + name.slice(1));
  return { type, message: messageOf(name, plain) };
}
