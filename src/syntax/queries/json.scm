(comment) @comment
(string) @verbatim
[(object) (array)] @separated
(pair key: (string) @key @string) @unordered
