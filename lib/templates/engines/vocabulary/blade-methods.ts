import { strHelpers } from "./blade-functions";
import { type Callable, callables } from "./entries";

const unitMethods = ["Second", "Minute", "Hour", "Day", "Week", "Month", "Year"].flatMap((name) => {
  const unit = name.toLowerCase();
  return callables({
    [`add${name}()`]: `One ${unit} later.`,
    [`add${name}s(value?)`]: `A number of ${unit}s later.`,
    [`sub${name}()`]: `One ${unit} earlier.`,
    [`sub${name}s(value?)`]: `A number of ${unit}s earlier.`,
    [`diffIn${name}s(date?, absolute?)`]: `Whole ${unit}s to another date, or to now.`,
  });
});

/** For dates, and for text that holds one. */
export const bladeDateMethods: Callable[] = callables({
  "format(format)": "The date in a PHP date format, in English.",
  "translatedFormat(format)": "The date in a PHP date format, with names in the email's locale.",
  "isoFormat(format)": "The date in tokens such as LL or D MMMM YYYY, in the email's locale.",
  "diffForHumans()": "The distance from now, such as 3 days ago.",
  "toDateString()": "Like 2026-03-05.",
  "toTimeString()": "Like 14:30:00.",
  "toDateTimeString()": "Like 2026-03-05 14:30:00.",
  "toFormattedDateString()": "Like Mar 5, 2026.",
  "toFormattedDayDateString()": "Like Thu, Mar 5, 2026.",
  "toDayDateTimeString()": "Like Thu, Mar 5, 2026 2:30 PM.",
  "toIso8601String()": "Like 2026-03-05T14:30:00+00:00.",
  "toRfc2822String()": "Like Thu, 05 Mar 2026 14:30:00 +0000.",
  "locale(locale)": "The same date, printed in another locale.",
  "setTimezone(value)": "The same instant in another time zone.",
  "timezone(value)": "The same as setTimezone.",
  "tz(value)": "The same as setTimezone.",
  "utc()": "The same instant in UTC.",
  "copy()": "The same date.",
  "startOfDay()": "The first moment of the day.",
  "endOfDay()": "The last moment of the day.",
  "startOfMonth()": "The first moment of the month.",
  "endOfMonth()": "The last moment of the month.",
  "startOfYear()": "The first moment of the year.",
  "endOfYear()": "The last moment of the year.",
  "isPast()": "Whether it is before now.",
  "isFuture()": "Whether it is after now.",
  "isToday()": "Whether it is today.",
  "isTomorrow()": "Whether it is tomorrow.",
  "isYesterday()": "Whether it is yesterday.",
  "isWeekend()": "Whether it is a Saturday or Sunday.",
  "isSameDay(date)": "Whether another date is on the same day.",
  "isBefore(date)": "Whether it is before another date.",
  "isAfter(date)": "Whether it is after another date.",
  "lt(date)": "Whether it is before another date.",
  "lte(date)": "Whether it is not after another date.",
  "gt(date)": "Whether it is after another date.",
  "gte(date)": "Whether it is not before another date.",
  "eq(date)": "Whether it is the same instant as another date.",
}).concat(unitMethods);

/** For collections and arrays. */
export const bladeCollectionMethods: Callable[] = callables({
  "count()": "The number of items.",
  "isEmpty()": "Whether there are no items.",
  "isNotEmpty()": "Whether there are items.",
  "first(callback?, default?)": "The first item.",
  "last(callback?, default?)": "The last item.",
  "get(key, default?)": "The item under a key.",
  "has(key)": "Whether a key exists.",
  "contains(key, operator?, value?)": "Whether a value, or an item that fits, is there.",
  "sum(callback?)": "Adds up the items, or a field of each.",
  "avg(callback?)": "The average.",
  "min(callback?)": "The smallest value.",
  "max(callback?)": "The largest value.",
  "join(glue, finalGlue?)": "Joins items, with another word before the last.",
  "implode(value, glue?)": "Joins the items, or a field of each.",
  "pluck(value, key?)": "One field of each item.",
  "map(callback)": "What a function gives for each item.",
  "filter(callback?)": "The items that are true, or that pass a function.",
  "reject(callback)": "The items that fail a function.",
  "where(key, operator?, value?)": "The items whose field fits.",
  "whereIn(key, values)": "The items whose field is one of the values.",
  "firstWhere(key, operator?, value?)": "The first item whose field fits.",
  "sort()": "The items in order.",
  "sortBy(callback)": "The items in order of a field.",
  "sortByDesc(callback)": "The items in falling order of a field.",
  "groupBy(groupBy)": "Groups items by a field.",
  "unique(key?)": "The items without repeats.",
  "reverse()": "The items in reverse order.",
  "take(limit)": "The first items, or the last if negative.",
  "skip(count)": "All but the first items.",
  "slice(offset, length?)": "A part of the items.",
  "chunk(size)": "Splits the items into rows.",
  "keys()": "The keys.",
  "values()": "The values, numbered from 0.",
  "only(keys)": "Only the given keys.",
  "except(keys)": "All but the given keys.",
  "all()": "The items as an array.",
  "toArray()": "The items as an array, at every level.",
});

/** The text itself takes the place of the subject. */
const fluentHelpers = strHelpers.map((helper) => ({
  ...helper,
  parameters: helper.parameters.toSpliced(Math.max(0, helper.parameters.indexOf("subject")), 1),
}));

/** For text, as after `Str::of(…)`. */
export const bladeStringMethods: Callable[] = callables({
  "append(...values)": "Adds text at the end.",
  "prepend(...values)": "Adds text at the start.",
  "explode(delimiter)": "Splits text into an array.",
  "isEmpty()": "Whether the text is empty.",
  "isNotEmpty()": "Whether there is text.",
  "toString()": "The text itself.",
  "toHtmlString()": "Marks HTML to be printed without escaping.",
}).concat(fluentHelpers);
