(comment) @comment
(text) @prose
(quoted_attribute_value) @string
(raw_text) @verbatim
(element (start_tag (tag_name) @_tag) (#match? @_tag "^(pre|textarea)$")) @verbatim

(element (start_tag (tag_name) @_tag) @head (end_tag)? @tail (#not-match? @_tag "^(pre|textarea)$")) @list
[(start_tag (tag_name) @head) (self_closing_tag (tag_name) @head)] @list
(attribute (attribute_name) @key) @unordered @unique
