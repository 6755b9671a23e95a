import { describe, expect, it } from "vitest";
import { readQueueId } from "./smtp/queue-id";
import { classifySmtpRefusal, isDeadMailbox, readSmtpStatus } from "./smtp-reply";

function verdict(reply, stage = "recipient", recipientCount = 1) {
  const outcome = classifySmtpRefusal(reply, stage, recipientCount);
  return outcome.bounceType ?? (outcome.outage ? "outage" : outcome.kind);
}

const withCodes = (codes, text = "Refused") => codes.split(" ").map((code) => `550 ${code} ${text}`);

const AT_RCPT = {
  hard: [
    ...withCodes("5.1.1 5.1.2 5.1.3 5.1.6 5.1.10"),
    "550 5.2.1 The email account that you tried to reach is disabled",
    "550 5.2.1 The email account that you tried to reach is inactive",
    "550 5.4.1 Recipient address rejected: Access denied",
    "550 5.5.0 Requested action not taken: mailbox unavailable",
    ...withCodes("5.1.0 5.0.0 5.5.0 5.4.1 5.4.4", "No such account"),
    ...[550, 551, 553, 554].map((code) => `${code} Mailbox not found`),
    "554 This mailbox is disabled",
    "550 <a@example.org>: User unknown",
  ],
  soft: [
    "550 5.2.1 The user you are trying to contact is receiving mail too fast",
    "550 5.2.1 <disabled@example.org> is receiving mail too fast",
    ...withCodes("5.1.0 5.0.0 5.5.0 5.4.1 5.4.4 5.1.11 5.1.100"),
    ...[550, 551, 553, 554].map((code) => `${code} Refused`),
    "550 Blocked 5.1.1.20 by policy",
    "552 User unknown",
    ...withCodes("5.2.2 5.2.3 5.3.4 5.2.121 5.2.122", "No such user"),
    ...withCodes("5.3.0 5.4.7 5.5.1 5.6.0", "No such user"),
    ...withCodes("5.7.1 5.7.20 5.7.26 5.7.30 5.7.509 5.7.515", "No such user"),
    "554 5.7.1 <a@example.org>: Recipient address rejected: Access denied",
  ],
  account: [
    ...withCodes("5.1.7 5.1.8 5.1.90 5.7.27 5.7.8", "No such user"),
    "530 Log in first",
    "535 Bad login",
    "554 5.7.1 <a@example.org>: Relay access denied",
    "550 5.1.1 Relaying denied",
    "550 5.1.0 <shop@example.com>: Sender address rejected: User unknown in virtual mailbox table",
  ],
  temporary: ["450 4.1.1 User unknown", "451 5.1.1 Try later", "452 4.2.2 Mailbox full", "552 Too many recipients"],
  outage: ["421 Closing", "454 Throttling failure: Maximum sending rate exceeded"],
};

describe.each(Object.entries(AT_RCPT))("%s at RCPT TO", (expected, replies) => {
  it.each(replies)("%s", (reply) => {
    expect(verdict(reply)).toBe(expected);
    expect(isDeadMailbox(reply)).toBe(expected === "hard");
  });
});

it.each([
  ["session", "550 5.1.1 User unknown", 1, "account"],
  ["session", "450 Later", 1, "outage"],
  ["sender", "550 5.1.1 User unknown", 1, "account"],
  ["sender", "451 Later", 1, "outage"],
  ["sender", "552 5.3.4 Too big", 1, "failed"],
  ["data", "550 5.1.1 User unknown", 1, "hard"],
  ["data", "550 5.1.1 User unknown", 2, "failed"],
  ["data", "550 5.7.1 Spam", 1, "failed"],
  ["data", "554 Message rejected: Email address is not verified.", 1, "account"],
  ["data", "454 Throttling failure: Daily message quota exceeded", 1, "account"],
  ["data", "451 4.3.0 Queue file write error", 1, "outage"],
  ["data", "451 4.7.1 Greylisted", 1, "temporary"],
])("at %s, %s for %i is %s", (stage, reply, count, expected) => {
  expect(verdict(reply, stage, count)).toBe(expected);
});

it.each([
  ["smtp; 550-5.1.10 Not found", 550, "5.1.10"],
  ["5.1.1", null, "5.1.1"],
  ["host mx.example.org[10.5.1.1] said: 554 No (#5.7.1)", 554, "5.7.1"],
  ["Unable to deliver", null, null],
])("reads the status of %s", (reply, code, enhanced) => {
  expect(readSmtpStatus(reply)).toEqual({ code, enhanced });
});

it.each([
  ["250 2.0.0 Ok: queued as 4Xk2Lm0QzB", "4Xk2Lm0QzB"],
  ["250 Ok 0100018b5c3c0a4f-1a2b3c4d-000000", "0100018b5c3c0a4f-1a2b3c4d-000000"],
  ["250 49a3999c-0ce1-4ea6-ab68-afcd6dc2e794", "49a3999c-0ce1-4ea6-ab68-afcd6dc2e794"],
  ["250 OK id=1tAbCd-000123-4E", "1tAbCd-000123-4E"],
  ["250 2.0.0 OK  1700000000 d9443-abc.12 - gsmtp", "d9443-abc.12"],
  ["250 2.0.0 OK <a1@mx.example.org> [Hostname=mx.example.org]", "a1@mx.example.org"],
  ["250 Great success", null],
  ["250 2.0.0 OK", null],
])("reads the id in %s", (reply, id) => {
  expect(readQueueId(reply)).toBe(id);
});
