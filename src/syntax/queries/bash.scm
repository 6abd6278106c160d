(comment) @comment
[(string) (raw_string) (ansi_c_string) (heredoc_body) (regex)] @verbatim
";" @optional

[(compound_statement) (array) (subshell)] @list
(do_group "do" @head) @list
[(if_statement "then" @head [(elif_clause) (else_clause)]? @tail) (elif_clause "then" @head) (else_clause "else" @head)] @list
[(case_statement "in" @head) (case_item ")" @head)] @list
; A later definition replaces an earlier one, so a name may stand twice.
(function_definition name: (_) @key) @unordered
(command name: (_) @_name (#match? @_name "^(return|exit|break|continue)$")) @returns
