package word_test

import (
	"fmt"
	"log"

	"hydraq/core/word"
)

func ExampleParser() {
	parser, err := word.NewParser(word.Syntax{Generators: "x=a1,y=t"})
	if err != nil {
		log.Fatal(err)
	}
	w, _ := parser.Parse(word.Gamma, []byte("[x, y²]"))
	fmt.Println(word.Gamma.Format(w))

	_, err = parser.Parse(word.Gamma, []byte("(x y"))
	fmt.Println(err)
	// Output:
	// a1^-1 t^-2 a1 t^2
	// column 5: found the end of the word, expected ")" to close the "(" at column 1
}
