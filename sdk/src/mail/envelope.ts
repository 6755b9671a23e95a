import { MailableError } from "../errors.js";
import { type Address, type Addressable, type Addresses, toAddress } from "./address.js";
import { type Ref, refText } from "./ref.js";

export type Scalar = string | number | boolean;

export interface Tag {
  readonly name: string;
  /** Empty for a tag that is only a name. */
  readonly value: string;
}

export interface EnvelopeFields {
  from?: Addressable | undefined;
  to?: Addresses | undefined;
  cc?: Addresses | undefined;
  bcc?: Addresses | undefined;
  replyTo?: Addresses | undefined;
  subject?: string | undefined;
  /** Names, or names with values. */
  tags?: readonly (string | Tag)[] | undefined;
  metadata?: Readonly<Record<string, Scalar>> | undefined;
  refs?: readonly Ref[] | undefined;
  stream?: string | undefined;
  /** Keeps the content out of the dashboard and the API. */
  sensitive?: boolean | undefined;
  track?: boolean | { opens?: boolean; clicks?: boolean } | undefined;
}

/** Each address once, with the first name that was given for it. */
function addresses(...lists: (Addresses | undefined)[]): Address[] {
  const unique = new Map<string, Address>();
  for (const each of lists.flatMap((list) => list ?? []).map(toAddress)) {
    const key = each.address.toLowerCase();
    if (!unique.get(key)?.name) unique.set(key, each);
  }
  return [...unique.values()];
}

/** Who gets an email, and how it is labelled. It never changes: each method gives a new one. */
export class Envelope {
  readonly from: Address | undefined;
  readonly to: readonly Address[];
  readonly cc: readonly Address[];
  readonly bcc: readonly Address[];
  readonly replyTo: readonly Address[];
  readonly subject: string | undefined;
  readonly tags: readonly Tag[];
  readonly metadata: Readonly<Record<string, string>>;
  readonly refs: readonly string[];
  readonly stream: string | undefined;
  readonly sensitive: boolean | undefined;
  readonly track: EnvelopeFields["track"];

  constructor(fields: EnvelopeFields = {}) {
    this.from = fields.from === undefined ? undefined : toAddress(fields.from);
    this.to = addresses(fields.to);
    this.cc = addresses(fields.cc);
    this.bcc = addresses(fields.bcc);
    this.replyTo = addresses(fields.replyTo);
    this.subject = fields.subject;
    this.tags = (fields.tags ?? []).map((tag) => (typeof tag === "string" ? { name: tag, value: "" } : tag));
    this.metadata = Object.fromEntries(Object.entries(fields.metadata ?? {}).map(([key, value]) => [key, `${value}`]));
    this.refs = [...new Set(fields.refs?.map(refText))];
    this.stream = fields.stream;
    this.sensitive = fields.sensitive;
    this.track = fields.track;
  }

  /** Adds to the lists and the metadata, and replaces the rest. */
  with(more: EnvelopeFields): Envelope {
    return new Envelope({
      from: more.from ?? this.from,
      to: addresses(this.to, more.to),
      cc: addresses(this.cc, more.cc),
      bcc: addresses(this.bcc, more.bcc),
      replyTo: addresses(this.replyTo, more.replyTo),
      subject: more.subject ?? this.subject,
      tags: [...this.tags, ...(more.tags ?? [])],
      metadata: { ...this.metadata, ...more.metadata },
      refs: [...this.refs, ...(more.refs ?? [])],
      stream: more.stream ?? this.stream,
      sensitive: more.sensitive ?? this.sensitive,
      track: more.track ?? this.track,
    });
  }

  addTo(...to: Addressable[]): Envelope {
    return this.with({ to });
  }

  addCc(...cc: Addressable[]): Envelope {
    return this.with({ cc });
  }

  addBcc(...bcc: Addressable[]): Envelope {
    return this.with({ bcc });
  }

  addReplyTo(...replyTo: Addressable[]): Envelope {
    return this.with({ replyTo });
  }

  addTag(name: string, value = ""): Envelope {
    return this.with({ tags: [{ name, value }] });
  }

  addMetadata(key: string, value: Scalar): Envelope {
    return this.with({ metadata: { [key]: value } });
  }

  addRef(...refs: Ref[]): Envelope {
    return this.with({ refs });
  }

  /** Applies `change` if the condition is truthy, and hands it the condition. */
  when<Value>(condition: Value, change: (envelope: Envelope, value: NonNullable<Value>) => Envelope): Envelope {
    const changed = condition ? change(this, condition) : this;
    // An envelope never changes, so what a function without a result added would be lost.
    if (!changed) throw new MailableError("The function given to `when` or `unless` must return the envelope.");
    return changed;
  }

  unless(condition: unknown, change: (envelope: Envelope) => Envelope): Envelope {
    return this.when(!condition, change);
  }
}
