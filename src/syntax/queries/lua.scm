(comment) @comment
((string) @string (#not-match? @string "^\\["))
((string) @verbatim (#match? @verbatim "^\\["))
";" @optional

(block) @list
[(arguments "(") (parameters)] @separated
((table_constructor) @separated (#not-match? @separated ";"))
(field name: (_) @key) @unordered @unique
(function_declaration name: (_) @key) @unordered
(field name: (string) @key.word)
