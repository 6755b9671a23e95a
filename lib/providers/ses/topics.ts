const TOPIC = /^arn:aws(?<china>-cn)?(?:-us-gov)?:sns:(?<region>[a-z]{2,4}(?:-[a-z]+)+-\d+):\d{12}:[\w-]{1,256}$/;

/** The one host that may serve a topic's certificates and confirmations. Null for anything but a topic's ARN. */
export function hostOfTopic(arn: string): string | null {
  const { region, china } = TOPIC.exec(arn)?.groups ?? {};
  return region ? `sns.${region}.amazonaws.com${china ? ".cn" : ""}` : null;
}

/** Bounces, complaints and deliveries often have a topic each. Null when any is not an ARN. */
export function readTopics(list: string): string[] | null {
  const topics = list.split(/[\s,;]+/).filter(Boolean);
  return topics.length > 0 && topics.every(hostOfTopic) ? topics : null;
}
