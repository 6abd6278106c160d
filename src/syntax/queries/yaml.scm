(comment) @comment
[(single_quote_scalar) (double_quote_scalar)] @string
(block_scalar) @verbatim @indented
[(block_mapping) (block_sequence)] @list
[(flow_mapping) (flow_sequence)] @separated

; A merge key, like a spread, depends on its place.
([(block_mapping_pair key: (flow_node (_) @key)) (flow_pair key: (flow_node (_) @key))] @unordered
  (#not-match? @key "^<<$"))
[(block_mapping_pair key: (flow_node (_) @key)) (flow_pair key: (flow_node (_) @key))] @unique

;; Names
(document) @scope
(anchor (anchor_name) @name) @declaration.variable @sole
(alias_name) @identifier
