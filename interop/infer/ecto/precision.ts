// What the sample's functions must be typed as, one line for each rule and trap. The compiler
// checks this file beside the generated one, and nothing runs it. That no type is too narrow is
// shown by the recorded calls; this shows that none is too wide.
import type * as s from "beamterms/schema";
import {
  ArgumentsApi as Arguments,
  AttrsApi as Attrs,
  JoinsApi as Joins,
  MultisApi as Multis,
  PreloadsApi as Preloads,
  type Product,
  type ProductStored,
  QueriesApi as Queries,
  ReadsApi as Reads,
  type Review,
  type ReviewStored,
  RowsApi as Rows,
  type Scope,
  ScopedApi as Scoped,
  SelectsApi as Selects,
  type Tag,
  TagApi,
  type TagStored,
  TransactionsApi as Transactions,
  type User,
  type UserStored,
  WritesApi as Writes,
} from "./market.js";

/** `never` is within every type, and `any` passes every test, so both fail here. */
type Within<A, B> = 0 extends 1 & A ? false : [A] extends [never] ? false : Fits<A, B>;
type Fits<A, B> = [A] extends [B] ? true : false;
type Proof<Holds, Actual> = [Holds] extends [true] ? unknown : { found: Actual };

/** Claims about a type. One that is false does not compile. */
interface Claims<T> {
  is<Expected>(this: Proof<Within<T, Expected> | Fits<Expected, T>, T>): void;
  /** For where the rules leave the exact type open. */
  isWithin<Bound>(this: Proof<Within<T, Bound>, T>): void;
  at<Key extends keyof NonNullable<T>>(key: Key): Claims<NonNullable<T>[Key]>;
  readonly each: Claims<T extends readonly (infer Element)[] ? Element : never>;
  /** Beside a `Multi`'s longer tuple for a failure, a success is a tuple too. */
  readonly value: Claims<
    T extends { ok: true; value: infer Value } | ["ok", infer Value] ? Value : never
  >;
  readonly error: Claims<T extends { ok: false; error: infer Reason } ? Reason : never>;
  /** The tuple with which a `Multi` fails. */
  readonly failure: Claims<Extract<T, ["error", ...unknown[]]>>;
}

/** Of a function with default arguments, these two see the longest call. */
declare function result<T>(remote: (...args: never) => Promise<T>): Claims<T>;
declare function args<T extends unknown[]>(remote: (_: s.Caller, ...args: T) => unknown): Claims<T>;

declare const beam: s.Caller;
declare const product: ProductStored;
declare const tag: TagStored;
declare const user: UserStored;
declare const scope: Scope;

type Result<Value, Reason> = { ok: true; value: Value } | { ok: false; error: Reason };
type Count = number | bigint;
type Text = string | null;
type Status = "draft" | "live";

// A claim can fail
declare const claims: Claims<{ key: number | null; term: s.Term; none: never }>;
claims.at("key").is<number | null>();
claims.at("key").isWithin<Count | null>();
// @ts-expect-error: the type is wider.
claims.at("key").is<number>();
// @ts-expect-error: the type is narrower.
claims.at("key").is<Count | null>();
// @ts-expect-error: a term is within no other type.
claims.at("term").isWithin<Count | Text>();
// @ts-expect-error: `never` proves nothing.
claims.at("none").isWithin<number>();

// The declared type and the stored one
result(Writes.applyChangesOf).at("id").is<number | null>();
result(Reads.getOrThrow).at("id").is<number>();
result(Reads.getOrThrow).at("name").is<Text>();
result(Reads.getOrThrow).at("price").is<Text>();
result(Reads.getOrThrow).at("status").is<Status | null>();
result(Reads.getOrThrow).at("seller_id").is<number | null>();
result(Reads.getByUuid).at("id").is<string>();
result(Reads.getByOrThrow).at("depot").is<string>();
result(Reads.getByOrThrow).at("position").is<number>();
result(Reads.allWithNoKey).each.at("id").is<number | null>();
result(Reads.getBy).at("hashed_password").is<s.Redacted<Text>>();

// Reading
result(Reads.get).is<ProductStored | null>();
result(Reads.getOrThrow).is<ProductStored>();
result(Reads.getBy).is<UserStored | null>();
result(Reads.getByMap).is<ProductStored | null>();
result(Reads.one).is<TagStored | null>();
result(Reads.oneOrThrow).is<TagStored>();
result(Reads.all).is<ProductStored[]>();
result(Reads.allBy).is<ReviewStored[]>();
result(Reads.isExists).is<boolean>();
result(Reads.aggregateCount).isWithin<Count>();
result(Reads.aggregateSum).isWithin<Count | Text>();
result(Reads.aggregateAvg).isWithin<Count | Text>();
result(Reads.aggregateMax).is<Text>();
result(Reads.reload).is<TagStored | null>();
result(Reads.reloadOrThrow).is<TagStored>();
result(Reads.reloadList).isWithin<(TagStored | null)[] | [TagStored | null]>();
result(Reads.assoc).is<ProductStored[]>();
result(Reads.assocPath).is<TagStored[]>();
result(Reads.wrapperGet).is<Result<TagStored, "missing">>();
result(Reads.wrapperAll).at("rows").is<TagStored[]>();
result(Reads.nilRuledOut).is<Result<ProductStored, "not_found">>();
args(Reads.get).at(0).isWithin<Count | string>();
args(Reads.getByUuid).is<[string]>();
args(Reads.getBy).is<[string]>();
args(Reads.getByOrThrow).isWithin<[string, Count | string]>();
args(Reads.getByMap).is<[Status]>();
args(Reads.reload).is<[Tag]>();

// Writing
result(Writes.insert).is<Result<ProductStored, s.Changeset>>();
result(Writes.insertOrThrow).is<ProductStored>();
result(Writes.insertStruct).value.at("id").is<string>();
result(Writes.updateRow).is<Result<ProductStored, s.Changeset>>();
result(Writes.updateRowOrThrow).is<ProductStored>();
result(Writes.delete).isWithin<Result<Tag, s.Changeset>>();
result(Writes.deleteOrThrow).isWithin<Tag>();
result(Writes.insertOrUpdate).is<Result<TagStored, s.Changeset>>();
result(Writes.insertOrUpdateOrThrow).is<TagStored>();
result(Writes.onConflictNothing).at("id").is<number | null>();
result(Writes.unknownOptions).at("id").is<number | null>();
result(Writes.insertAll).isWithin<[Count, null]>();
result(Writes.insertAllReturning).isWithin<[Count, TagStored[]]>();
result(Writes.insertAllReturningSome).at(1).each.at("id").is<number | null>();
result(Writes.updateAll).isWithin<[Count, null]>();
result(Writes.updateAllInQuery).isWithin<[Count, null]>();
result(Writes.updateAllSelect).at(1).is<ProductStored[]>();
result(Writes.deleteAll).isWithin<[Count, null]>();
result(Writes.deleteAllSelect).at(1).is<(number | null)[]>();
result(Writes.buildAssoc).isWithin<Review>();
result(Writes.changeset).is<s.Changeset>();
result(Writes.applyActionOf).is<Result<Product, s.Changeset>>();
result(Writes.integerDefault).at("price").isWithin<Text>();
result(Writes.integerChange).at("price").isWithin<Text>();
result(Writes.atomsInMap).isWithin<ProductStored>();
result(Writes.uncheckedVirtual).at("id").is<number>();
result(Writes.unknownVirtual).at("score").is<s.Term>();

// Attributes
type Attributes = NonNullable<Parameters<typeof Attrs.literal>[1]>;
declare const attributes: Claims<Required<Attributes>>;
attributes.at("name").is<Text>();
attributes.at("stock").is<number | null>();
attributes.at("price").is<Text>();
attributes.at("status").is<Status | null>();
attributes.at("released_on").is<Text>();
attributes.at("labels").is<Text[] | null>();
Attrs.literal(beam, {});
Attrs.literal(beam, { weight: 0.5, extra: { origin: ["Uji"] } });
Attrs.uuidAndTime(beam, { id: "", written_at: "2025-01-31T10:00:00Z" });
Writes.insert(beam, { name: "Tea", price: "4.50", stock: null });
// @ts-expect-error: the schema has this field, but `cast` does not permit it.
Writes.insert(beam, { status: "live" });
// @ts-expect-error: the field has another type.
Writes.insert(beam, { name: 1 });
// @ts-expect-error: the callee's `cast` does not permit it.
Arguments.byCallee(beam, product, { weight: 1 });
// @ts-expect-error: the module attribute does not list it.
Attrs.attribute(beam, { stock: 1 });
Attrs.appended(beam, { name: "Tea", stock: 1, weight: 1 });
// @ts-expect-error: neither list has it.
Attrs.appended(beam, { price: "1" });
Attrs.twice(beam, { name: "Tea", stock: 1 });
// @ts-expect-error: neither `cast` has it.
Attrs.twice(beam, { price: "1" });
Attrs.computed(beam, { weight: 1 }, ["weight"]);
Attrs.reflected(beam, { label: "hot" });
Attrs.byBranch(beam, { name: "Tea", status: "live" }, true);
// @ts-expect-error: neither branch has it.
Attrs.byBranch(beam, { price: "1" }, true);
Attrs.assocMany(beam, { reviews: [{ id: "", stars: 5 }] });
// @ts-expect-error: `Review.changeset` does not permit it.
Attrs.assocMany(beam, { reviews: [{ body: "Fine" }] });
Attrs.assocOne(beam, { profile: { id: 1, bio: "Hi" } });
// @ts-expect-error: a `has_one` takes no list.
Attrs.assocOne(beam, { profile: [{ bio: "Hi" }] });
Attrs.assocWith(beam, { reviews: [{ body: "Fine" }] });
// @ts-expect-error: the function under `with:` does not permit it.
Attrs.assocWith(beam, { reviews: [{ stars: 5 }] });
// @ts-expect-error: the closure under `with:` does not permit it.
Attrs.assocWithClosure(beam, { reviews: [{ stars: 5 }] });
Attrs.assocSorted(beam, { reviews: [{ stars: 5 }], order: ["0"], drop: [] });
Attrs.embedMany(beam, { variants: [{ id: "", size: "L", cost: "2" }] });
// @ts-expect-error: `Address.changeset` does not permit it.
Attrs.embedOne(beam, { address: { floor: 2 } });
Attrs.embedWith(beam, { address: { floor: 2 } });
// @ts-expect-error: the function under `with:` does not permit it.
Attrs.embedWith(beam, { address: { city: "Rome" } });
Attrs.confirmation(beam, { password: "secret", password_confirmation: "secret" });
// @ts-expect-error: the changeset puts this field, and does not cast it.
Attrs.confirmation(beam, { hashed_password: "hash" });
Attrs.acceptance(beam, { name: "Tea", terms: true });
Attrs.schemaless(beam, { page: 2 });
Attrs.alsoMatched(beam, { name: "Tea", copies: 2 });
Attrs.alsoIndexed(beam, { name: "Tea", note: "gift" });
Attrs.alsoByKey(beam, { name: "Tea", other: 1 }, "other");
Attrs.alsoInParams(beam, { name: "Tea", dry_run: true });
Attrs.putStringKey(beam, { name: "Tea" });
result(Attrs.putAtomKey).value.at("id").is<number>();

// Queries
result(Queries.keyword).is<ProductStored[]>();
result(Queries.piped).is<ProductStored[]>();
result(Queries.keywordFilter).is<TagStored | null>();
result(Queries.pinnedLimit).is<TagStored[]>();
result(Queries.composed).is<ProductStored[]>();
result(Queries.composedSelect).is<Text[]>();
result(Queries.locked).is<TagStored>();
result(Queries.getWithSelect).is<Text>();
result(Queries.otherTable).isWithin<Tag[]>();
result(Queries.byBranch).each.is<ProductStored | Text>();
result(Queries.reduced).is<ProductStored[]>();
result(Queries.dynamicWhere).is<ProductStored[]>();
result(Queries.subquerySource).isWithin<Product[]>();
result(Queries.subqueryOfFields).each.at("id").is<number | null>();
result(Queries.subqueryOfMap).is<Text[]>();
result(Queries.subqueryInWhere).is<ProductStored[]>();
result(Queries.unionOfRows).isWithin<Product[]>();
result(Queries.unionAddsNil).is<(number | null)[]>();
result(Queries.excludeSelect).is<ProductStored[]>();
result(Queries.excludeOrder).is<ProductStored[]>();
result(Queries.excludePreload).is<ProductStored[]>();
result(Queries.schemaless).is<s.Term[]>();
result(Queries.unknownQuery).is<s.Term[]>();
result(Queries.unknownBuilder).is<s.Term[]>();
args(Queries.keyword).is<[string]>();
args(Queries.piped).isWithin<[Count | string]>();
args(Queries.keywordFilter).is<[string]>();
args(Queries.pinnedList).isWithin<[(Count | Text)[]]>();
args(Queries.pinnedEnum).is<[Status]>();
args(Queries.pinnedLimit).isWithin<[Count | string]>();
args(Queries.unknownQuery).is<[s.Anything]>();

// Joins
result(Joins.inner).is<[ProductStored, ReviewStored][]>();
result(Joins.left).is<[ProductStored, ReviewStored | null][]>();
result(Joins.leftKey).is<Text[]>();
result(Joins.leftLateral).is<Text[]>();
result(Joins.right).each.at(0).at("id").is<number | null>();
result(Joins.right).each.at(1).is<ReviewStored>();
result(Joins.rightKey).is<(number | null)[]>();
result(Joins.rightWithNoSelect).each.at("id").is<number | null>();
result(Joins.rightAfterInner).is<[number | null, number | null][]>();
result(Joins.full).is<[number | null, Text][]>();
result(Joins.cross).is<[number, number][]>();
result(Joins.through).is<ReviewStored[]>();
result(Joins.manyToMany).is<TagStored[]>();
result(Joins.onSchema).is<ProductStored[]>();
result(Joins.named).is<UserStored[]>();
result(Joins.last).is<number[]>();
result(Joins.runTimeAssociation).is<s.Term[]>();
args(Joins.onSchema).isWithin<[Count | string]>();

// Selects
result(Selects.source).is<ProductStored[]>();
result(Selects.key).is<number[]>();
result(Selects.column).is<(Status | null)[]>();
result(Selects.tuple).is<[number, Text, Text][]>();
result(Selects.list).each.each.is<number | null>();
result(Selects.map).each.at("id").is<number>();
result(Selects.map).each.at("on").at("day").is<Text>();
result(Selects.structLiteral).isWithin<Tag[]>();
result(Selects.fields).each.at("id").is<number | null>();
result(Selects.structOfFields).each.at("id").is<number | null>();
result(Selects.mapOfFields).isWithin<{ id: number; name: Text }[]>();
result(Selects.updateSyntax).isWithin<ProductStored[]>();
result(Selects.updateToOtherType).each.at("stock").is<Text>();
result(Selects.count).isWithin<Count>();
result(Selects.sum).isWithin<Count | Text>();
result(Selects.sumOfDecimals).isWithin<Text>();
result(Selects.avg).isWithin<Count | Text>();
result(Selects.maxOfNone).is<[number | null] | null>();
result(Selects.grouped).isWithin<[Status | null, Count][]>();
result(Selects.fragment).is<s.Term[]>();
result(Selects.typed).is<Text[]>();
result(Selects.comparison).is<(boolean | null)[]>();
result(Selects.nilTest).is<boolean[]>();
result(Selects.coalesce).isWithin<(Count | null)[]>();
result(Selects.literals).isWithin<["tag", string, boolean][]>();
result(Selects.pinned).each.at("value").is<s.Term>();
result(Selects.runTimeField).is<s.Term[]>();
result(Selects.mergedMaps).isWithin<{ id: number; name: Text }[]>();
result(Selects.mergedAtRunTime).isWithin<{ id: Count | Text; stock: number | null }[]>();
result(Selects.mergedIntoRow).isWithin<ProductStored[]>();

// Preloads
result(Preloads.notPrepared).at("profile").at("id").is<number>();
result(Preloads.none).at("reviews").is<Review[] | s.NotLoaded | undefined>();
result(Preloads.many).at("reviews").is<ReviewStored[]>();
result(Preloads.many).at("tags").is<Product["tags"]>();
result(Preloads.one).at("seller").is<UserStored | null>();
result(Preloads.several).isWithin<{ reviews: Review[]; tags: Tag[] }>();
result(Preloads.oneAfterAnother).isWithin<{ reviews: Review[]; tags: Tag[] }>();
result(Preloads.nested).at("products").each.at("reviews").is<ReviewStored[]>();
result(Preloads.nested).at("profile").isWithin<{ id: number } | null>();
result(Preloads.through).at("reviews").is<ReviewStored[]>();
result(Preloads.ofList).each.at("tags").is<TagStored[]>();
result(Preloads.ofNil).isWithin<{ tags: Tag[] } | null>();
result(Preloads.ofArgument).at("tags").isWithin<Tag[]>();
result(Preloads.ofArgument).at("id").is<number | null>();
result(Preloads.runTime).at("id").is<number>();
result(Preloads.inQuery).each.at("tags").is<TagStored[]>();
result(Preloads.inQuery).each.at("seller").at("profile").isWithin<{ id: number } | null>();
result(Preloads.byJoin).each.at("reviews").isWithin<Review[]>();
result(Preloads.byQuery).at("reviews").is<ReviewStored[]>();
result(Preloads.byQueryWithSelect).at("id").is<number>();
result(Preloads.inQueryWithSelect).each.at("id").is<number>();
result(Preloads.byFunction).at("id").is<number>();

// Transactions
type NoTag = ["no_tag", Count];
result(Transactions.plain).is<Result<TagStored, "rollback">>();
result(Transactions.givenRepo).value.is<TagStored>();
result(Transactions.wrapsResult).is<Result<Result<TagStored, s.Changeset>, "rollback">>();
result(Transactions.rollback).is<Result<TagStored, "missing" | "rollback">>();
result(Transactions.rollbackInCallee).isWithin<Result<TagStored, NoTag | "rollback">>();
result(Transactions.rollbackInClosure).isWithin<Result<TagStored[], NoTag | "rollback">>();
result(Transactions.rollbackInUnknown).error.is<s.Term>();
result(Transactions.nested).isWithin<Result<"done", "missing" | "rollback">>();
result(Transactions.transact).is<Result<TagStored, s.Changeset | "rollback">>();
result(Transactions.transactRollback).isWithin<Result<TagStored, NoTag | "rollback">>();

// Multi
result(Multis.insert).value.at("tag").is<TagStored>();
result(Multis.insert).failure.isWithin<["error", "tag", s.Changeset, unknown]>();
result(Multis.transact).value.at("tag").is<TagStored>();
result(Multis.updateAndDelete).value.isWithin<{ product: ProductStored; tag: Tag }>();
result(Multis.run).value.at("checked").isWithin<Count>();
result(Multis.run).failure.at(1).is<"tag" | "checked">();
result(Multis.run).failure.at(2).is<s.Changeset | "refused">();
result(Multis.stepFromFunction).value.at("product").isWithin<ProductStored>();
result(Multis.namedAndComputed).value.at("tag").is<TagStored>();
result(Multis.namedAndMerged).value.at("tag").is<TagStored>();
result(Multis.put).value.at("mode").is<"quick">();
result(Multis.append).value.isWithin<{ tag: TagStored; cleared: [Count, null] }>();
result(Multis.merge).value.isWithin<{ tag: TagStored; cleared: [Count, null] }>();
result(Multis.stepByBranch).value.at("tag").is<TagStored>();
result(Multis.unwrapped).is<Result<TagStored, s.Changeset>>();
// @ts-expect-error: a step's attributes are those of its changeset.
Multis.insert(beam, { name: "Tea" });

// Enum and Map
result(Rows.map).is<number[]>();
result(Rows.filter).is<TagStored[]>();
result(Rows.find).is<TagStored | null>();
result(Rows.first).is<TagStored | null>();
result(Rows.count).isWithin<Count>();
result(Rows.isAny).is<boolean>();
result(Rows.flatMap).is<TagStored[]>();
result(Rows.groupBy).is<[number, Text[]][]>();
result(Rows.indexed).is<[number, TagStored][]>();
result(Rows.comprehension).isWithin<{ id: number; label: Text }[]>();
result(Rows.take).isWithin<{ id: number; name: Text }>();
result(Rows.put).isWithin<{ id: number; label: Text; seen: boolean }>();

// Arguments
Arguments.default(beam);
Arguments.default(beam, 2);
Arguments.defaultFirst(beam, "Tea");
args(Arguments.defaultFirst).is<[Status, string]>();
args(Arguments.guarded).isWithin<[Count]>();
args(Arguments.byCallee).at(0).is<Product>();
Arguments.fieldsRead(beam, { id: 1 });
Arguments.fieldsRead(beam, user);
// @ts-expect-error: the function reads `id`.
Arguments.fieldsRead(beam, {});
Arguments.options(beam);
Arguments.options(beam, { limit: 1, name: "Tea" });
// @ts-expect-error: the option is compared with a string.
Arguments.options(beam, { name: 1 });
Arguments.fieldOfAnyType(beam, product);
args(Arguments.rowOrOther).is<[Tag | null]>();
args(Arguments.putInRow).at(1).is<Status | null>();
args(Arguments.severalFilters).at(0).at("id").is<number | null>();
args(Arguments.nameIsNoClue).is<[s.Anything]>();
result(Arguments.nameIsNoClue).value.is<s.Term>();
args(Arguments.unread).is<[s.Anything]>();

// Only `cast` and `change` take a row, so a schema's other functions say nothing of their argument.
args(TagApi.changeset).at(0).is<Tag>();
args(TagApi.checked).is<[s.Anything]>();
args(TagApi.discard).is<[s.Anything]>();
Writes.changesGiven(beam, tag, { label: null });
// @ts-expect-error: `change` raises on a key that is no field.
Writes.changesGiven(beam, tag, { name: "Tea" });
args(Writes.setInQuery).is<[number | null]>();
args(Writes.setByMacro).is<[number | null]>();
args(Writes.childAlsoRead).at(0).isWithin<Tag>();

// What stays known beside the traps
result(Writes.fieldWithChildren).isWithin<Review[] | null>();
result(Queries.subqueryOfOneField).is<{ id: number }[]>();
result(Queries.unionWithOtherKeys).is<{ id: number | null }[]>();
result(Joins.innerWithKey).each.isWithin<{ id: string }>();
result(Joins.afterAssoc).is<string[]>();
result(Selects.typedArray).is<(Text[] | null)[]>();
result(Selects.mergedFields).isWithin<Product[]>();
result(Selects.updateOfStruct).is<ProductStored[]>();
result(Reads.preparedQuery).is<TagStored[]>();
result(Writes.countedWhilePrepared).isWithin<Result<TagStored, s.Changeset>>();
result(Writes.foreignKeyApplied).is<number | null>();
result(Preloads.throughOfNested).is<Text[]>();
result(Transactions.pipedToRepo).value.is<TagStored[]>();
result(Transactions.rollbackOfOtherRepo).value.error.is<"rollback">();

// Scopes
Scoped.list(beam, { ...scope, user });
args(Scoped.list).at(0).at("user").isWithin<User | null>();
result(Scoped.list).is<ProductStored[]>();
result(Scoped.getOrThrow).is<ProductStored>();
result(Scoped.count).isWithin<Count>();
result(Scoped.create).isWithin<Result<ProductStored, s.Changeset>>();
// @ts-expect-error: a scope leaves the attributes as they were.
Scoped.create(beam, { ...scope, user }, { seller_id: 2 });
