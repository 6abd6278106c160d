(comment) @comment
[(string) (charlist) (sigil) (quoted_atom)] @verbatim
(interpolation) @embedded
([(string) (sigil)] @indented (#match? @indented "^(~\\w+)?\"\"\""))

(do_block "do" @head [(else_block) (rescue_block) (catch_block) (after_block)]? @tail) @list
[(body) (block)] @list
[(list) (tuple) (keywords) (map_content) (arguments "(")] @separated
(map_content [(keywords (pair key: (_) @key) @unordered @unique) (binary_operator left: (_) @key operator: "=>") @unordered @unique])
(unary_operator operator: "@" operand: (call target: (_) @_name) (#match? @_name "^(doc|spec|impl|tag|deprecated)$")) @prefix

(call target: (_) @_name (#match? @_name "^(alias|import|require)$")) @import
; A later alias of one last name, or import of one module, replaces the earlier.
(call target: (_) @_name (#eq? @_name "alias") (arguments . (alias) @alias .))
(call target: (_) @_name (#eq? @_name "import") (arguments . (alias) @key)) @unique
; The clauses of a function share its name, and are tried in order.
(call target: (_) @_name (#match? @_name "^def(p|macrop?|guardp?|module|delegate)?$")
  (arguments . [(identifier) @key (alias) @key (call target: (_) @key)
                (binary_operator left: [(identifier) @key (call target: (_) @key)])]) @signature) @unordered
(call target: (_) @_name (#match? @_name "^(test|describe)$") (arguments . (string) @key) @signature) @unordered @unique
(map_content [(keywords (pair key: (_) @key.word)) (binary_operator left: (atom) @key.word operator: "=>")])
