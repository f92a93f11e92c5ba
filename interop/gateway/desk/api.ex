# An application for the tests of a gateway's server. Each text that must stay on the server has
# "secret" in it.

defmodule Desk.Note do
  defstruct [:id, :text, owner: "secret owner"]
  @type t :: %__MODULE__{id: integer(), text: String.t(), owner: String.t()}
end

defmodule Desk.Refusal do
  defexception [:plug_status, message: "secret message"]
end

defmodule Desk.Api do
  alias Desk.{Note, Probe}

  @type tree :: [tree()]
  @type chain :: %{
          optional(:next) => chain(),
          optional(:list) => [chain()],
          optional(:n) => :a | :b
        }
  @type event :: {:count, integer()} | {:note, Note.t()} | {:bytes, binary()}

  @type code :: unquote(Enum.reduce(1..200, :c0, &quote(do: unquote(:"c#{&1}") | unquote(&2))))
  @type codes :: [code() | integer() | codes()]
  @type yes :: %{is: :yes}
  @type no :: %{is: :no}
  @type fork :: %{left: fork() | nil, answer: yes()} | %{left: fork() | nil, answer: no()}
  @type add :: :add
  @type times :: :times
  @type sum :: %{op: add(), of: [sum()]} | %{op: times(), of: [sum()]} | integer()

  def __gateway__ do
    [fields: %{Note => [:id, :text]}, streams: [watch: :event, watch_chains: :chain]]
  end

  for {name, type} <- [
        binary: quote(do: binary()),
        boolean: quote(do: boolean()),
        chain: quote(do: chain()),
        charlist: quote(do: charlist()),
        codes: quote(do: codes()),
        constant: quote(do: true),
        date: quote(do: Date.t()),
        dates: quote(do: [NaiveDateTime.t()]),
        decimal: quote(do: Decimal.t()),
        decimals: quote(do: [Decimal.t()]),
        enum: quote(do: :draft | :live),
        float: quote(do: float()),
        fork: quote(do: fork()),
        forks: quote(do: [fork()]),
        integer: quote(do: integer()),
        list: quote(do: [[boolean()]]),
        map: quote(do: %{required(:id) => integer(), optional(:tag) => String.t()}),
        naive: quote(do: NaiveDateTime.t()),
        nonempty: quote(do: [boolean(), ...]),
        note: quote(do: Note.t()),
        notes: quote(do: [Note.t()]),
        nullable: quote(do: String.t() | nil),
        number: quote(do: number()),
        pairs: quote(do: %{optional(integer()) => boolean()}),
        range: quote(do: 1..12),
        raw_uuid: quote(do: Ecto.UUID.raw()),
        record: quote(do: %{optional(String.t()) => boolean()}),
        result: quote(do: {:ok, integer()} | {:error, String.t()}),
        set: quote(do: MapSet.t(integer())),
        sized: quote(do: <<_::16>>),
        string: quote(do: String.t()),
        sum: quote(do: sum()),
        time: quote(do: Time.t()),
        tree: quote(do: tree()),
        tuple: quote(do: {integer(), boolean()}),
        union: quote(do: integer() | String.t()),
        uuid: quote(do: Ecto.UUID.t()),
        variant: quote(do: String.t() | :none),
        zoned: quote(do: DateTime.t())
      ] do
    @spec unquote(:"take_#{name}")(term(), unquote(type)) :: nil
    def unquote(:"take_#{name}")(_user, value), do: Probe.ran(value)
  end

  @spec whoami(term()) :: String.t()
  def whoami(user), do: tap(user, &Probe.ran/1)

  @spec sample(term()) :: {chain(), [event()], %{String.t() => Note.t() | nil}}
  def sample(_user) do
    note = %Note{id: 1, text: "a"}
    Probe.ran(:sample)
    {%{next: %{list: [%{}]}, n: :b}, [{:note, note}], %{"a" => note}}
  end

  @doc "Does the deed of that name."
  @spec act(term(), String.t(), String.t()) :: Note.t()
  def act(_user, deed, argument), do: Probe.act(deed, argument)

  @doc "Subscribes to a topic, and then does the deed of that name."
  @spec watch(term(), String.t(), String.t()) :: term()
  def watch(_user, topic, deed), do: Probe.act(deed, tap(topic, &Probe.subscribe/1))

  @spec watch_chains(term()) :: :ok
  def watch_chains(_user), do: Probe.subscribe("chains")

  @doc false
  def hidden(_user), do: Probe.ran(:hidden)
  def _internal(_user), do: Probe.ran(:internal)
end
