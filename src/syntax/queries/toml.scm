(comment) @comment
[(string) (quoted_key)] @verbatim
[(inline_table) (array)] @separated
(pair . (_) @key) @unordered
(table . (_) @key "]" @head) @list @unordered
(table_array_element . (_) @key "]]" @head) @list @repeatable
