[(comment) (js_comment)] @comment
(string_value) @string
";" @optional

[(block) (keyframe_block_list)] @list
(rule_set (selectors) @key) @unordered
(keyframes_statement (keyframes_name) @key) @unordered
(media_statement [(feature_query) (keyword_query) (binary_query) (unary_query)] @key) @unordered
; A property may be repeated as a fallback.
(declaration (property_name) @key @affects) @unordered
; These also set properties whose names do not show it.
((property_name) @effect (#match? @effect "^(all|font|inset[-\\w]*|columns|white-space|word-wrap|grid-gap|place-\\w+|(min-|max-)?(block|inline)-size)$"))
((at_rule) @affects @effect)
