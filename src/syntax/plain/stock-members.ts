/** Members that the standard libraries have. On a value of unknown type, such a name says nothing. */
const STOCK_MEMBERS = new Set(
  `add addAll addEventListener all any append apply args assign at bind body build call catch charAt clear clone close
  code collect compareTo concat contains containsKey copy count create data decode delete each emit empty encode end
  endsWith endswith entries equals error Error exec exists extend filter find first flush forEach format get getClass
  getKey getMessage getName getValue group has hashCode hasNext headers id includes index indexOf insert into isEmpty
  is_empty items iter iterator join json key keys keySet last len Len length Length load lower map match merge message
  name Name new next of on open options parent parse path pop push put read Read reduce remove replace resolve result
  reverse run send set setdefault size slice some sort split start startsWith startswith status stop stream string
  String strip substring test text then to_s to_string toString ToString trim type unwrap update upper url value Value
  valueOf values write Write Close Add Count`.split(/\s+/),
);

export const isStockMember = (name: string): boolean => STOCK_MEMBERS.has(name);
