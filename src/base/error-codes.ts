// The codes of each class of error. A released code keeps its name and its meaning.

/** The published declarations lack this member, because the build strips what is internal. */
interface Build {
  /** @internal */
  readonly isSource: true;
}

/**
 * One of `Codes`. In the library's own source it is exactly that, so a misspelt code fails to
 * compile. For users it is any string, with `Codes` as its completions: a later release may add
 * codes, and users make errors with codes of their own. The `infer` makes the compiler spell the
 * codes out in a user's declarations, which cannot refer to this type.
 */
export type Code<Codes extends string> = [Codes] extends [infer Unnamed]
  ? "isSource" extends keyof Build
    ? Unnamed
    : Open<Unnamed>
  : never;

type Open<Codes> = Codes extends string ? Codes | (string & {}) : never;

/** The codes for passing one of the `CostLimits`. Each class that has them adds its own place. */
export type BudgetCode = "too_many_collisions" | "too_many_digits" | "too_much_memory";

export type DecodeCode =
  | BudgetCode
  | "bad_atom"
  | "bad_beam_file"
  | "bad_bitstring"
  | "bad_compression"
  | "bad_extension"
  | "bad_field"
  | "bad_float"
  | "bad_frame"
  | "bad_integer"
  | "bad_key"
  | "bad_log"
  | "bad_table"
  | "duplicate_key"
  | "local_term"
  | "not_beam_file"
  | "not_disk_log"
  | "not_etf"
  | "not_table"
  | "table_not_closed"
  | "too_deep"
  | "too_large"
  | "too_many_atoms"
  | "too_many_elements"
  | "trailing_bytes"
  | "truncated"
  | "unexpected_tag"
  | "unknown_extension"
  | "unknown_tag"
  | "unsettled_table";

export type EncodeCode =
  | BudgetCode
  | "bad_atom"
  | "cycle"
  | "duplicate_key"
  | "foreign_term"
  | "frame_too_large"
  | "integer_too_large"
  | "key_collision"
  | "not_a_term"
  | "target_too_small"
  | "too_deep"
  | "too_large"
  | "unsupported_term";

export type ParseCode =
  BudgetCode | "bad_syntax" | "cut_short" | "not_a_literal" | "too_deep" | "too_large";

export type ArgumentCode =
  | BudgetCode
  | "bad_argument"
  | "bad_arithmetic"
  | "bad_atom"
  | "bad_comparator"
  | "bad_tree"
  | "bad_update"
  | "comparator_needed"
  | "empty_collection"
  | "empty_tree"
  | "fun_needed"
  | "generator_needed"
  | "key_exists"
  | "malformed_structure"
  | "not_a_term"
  | "not_enumerable"
  | "not_sorted"
  | "out_of_bounds"
  | "struct_access"
  | "too_deep"
  | "too_large"
  | "unstable_hash";

export type SchemaCode = BudgetCode | "schema_mismatch" | "too_deep";

export type BeamCode =
  | "beam_died"
  | "beam_killed"
  | "beam_not_found"
  | "beam_raised"
  | "beam_start_failed"
  | "beam_stopped"
  | "beam_timeout"
  | "beam_unresponsive"
  | "caller_failed"
  | "no_connection"
  | "server_not_started"
  | "undefined_function"
  | "unreadable_arguments";

export type ConnectCode =
  | "ambiguous_name"
  | "bad_handshake"
  | "connect_timeout"
  | "handshake_cut"
  | "listen_failed"
  | "name_taken"
  | "no_epmd"
  | "no_members"
  | "not_allowed"
  | "tls_failed"
  | "unknown_node"
  | "unreachable"
  | "wrong_cookie"
  | "wrong_name";

export type GatewayCode =
  | "bad_argument"
  | "network"
  | "not_found"
  | "server_error"
  | "stale_client"
  | "timeout"
  | "too_large"
  | "unauthorized";

export type FixtureCode =
  | "fixture_empty"
  | "fixture_malformed"
  | "fixture_missing"
  | "fixture_truncated"
  | "fixture_unreadable"
  | "fixture_unwritable"
  | "fixture_version";

/** The codes of the classes that have only one: `BadMapError`, `KeyError` and `MismatchError`. */
type SingleCode = "bad_map" | "key_not_found" | "mismatch";

/** The codes of a plain `BeamTermsError`, from a port, a node, a table's files or starting a VM. */
type PlainCode =
  | "broken_install"
  | "file_error"
  | "handler_failed"
  | "mailbox_closed"
  | "mailbox_full"
  | "no_port"
  | "no_such_file"
  | "node_closed"
  | "port_busy"
  | "port_closed"
  | "port_taken"
  | "port_timeout"
  | "send_queue_full"
  | "subscription_gap"
  | "table_changed"
  | "too_many_atoms"
  | "too_many_failures"
  | "undelivered"
  | "unsupported_runtime";

/** The codes of a plain `BeamTermsError` that only the command throws. */
type CommandCode =
  | "ambiguous"
  | "bad_gateway"
  | "bad_gzip"
  | "bad_module"
  | "bad_path"
  | "bad_spelling"
  | "empty"
  | "key_needed"
  | "no_such_chunk"
  | "no_such_path"
  | "not_text"
  | "other_format";

export type AnyCode =
  | DecodeCode
  | EncodeCode
  | ParseCode
  | ArgumentCode
  | SchemaCode
  | BeamCode
  | ConnectCode
  | FixtureCode
  | GatewayCode
  | SingleCode
  | PlainCode
  | CommandCode;
