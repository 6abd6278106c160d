(jsx_text) @prose
[(jsx_opening_element name: (_) @head) (jsx_self_closing_element name: (_) @head)] @list
(jsx_attribute . (_) @key) @unordered @unique

;; Names
([(jsx_opening_element name: (identifier) @ignored) (jsx_closing_element name: (identifier) @ignored)
  (jsx_self_closing_element name: (identifier) @ignored)]
  (#match? @ignored "^[a-z]"))
[(jsx_opening_element name: (_) @callee) (jsx_self_closing_element name: (_) @callee)] @attributes
([(jsx_opening_element name: (_) @_tag (jsx_attribute . (property_identifier) @member))
  (jsx_self_closing_element name: (_) @_tag (jsx_attribute . (property_identifier) @member))]
  (#match? @_tag "^[A-Z]"))
