(comment) @comment
[(string) (quoted_key)] @verbatim
[(inline_table) (array)] @separated
(pair . (_) @key) @unordered @unique
(table . (_) @key "]" @head) @list @unordered @unique
(table_array_element . (_) @key "]]" @head) @list @element
[(pair . (_) @key.word) (table . (_) @key.word)]
