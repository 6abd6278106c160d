(comment) @comment
[(string_lit) (quoted_template) (heredoc_template)] @verbatim
((heredoc_template) @indented (#match? @indented "^<<-"))
(object "," @optional)

(body) @list
(object (object_start) @head (object_end) @tail) @list
[(tuple (tuple_start) @head (tuple_end) @tail) (function_arguments)] @separated
[(attribute . (identifier) @key) (object_elem key: (_) @key)] @unordered @unique
; Blocks of other kinds, such as provisioners and rules, may repeat, and apply in order.
(block . (identifier) @key (string_lit) @_label (#match? @key "^(variable|output|resource|data|module|check)$")) @unordered @unique
(block (string_lit) @key)
; These two exclude each other.
(attribute . (identifier) @effect (#match? @effect "^(count|for_each)$"))
(object_elem key: (_) @key.word (#match? @key.word "^\"?[\\w-]+\"?$"))
