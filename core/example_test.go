package core_test

import (
	"context"
	"fmt"
	"log"

	"hydraq/core"
)

func ExampleDecide() {
	// As a product of H_3's generators, the second entry has 3·2^47 - 1 letters.
	result, err := core.Decide(context.Background(), core.KindWord, "[p, a3^4 a2 t a1 a2^-1 a3^-4]", core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict)
	// Output: trivial
}

func ExampleDecider() {
	decider, err := core.NewDecider(core.Options{Verify: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"a2^3 t^7", "t^-2 a3 a1", "a3^5", "a1 p"} {
		result, err := decider.Decide(context.Background(), core.KindMember, []byte(text))
		if err != nil {
			log.Fatal(err)
		}
		if result.Verdict.Decided() {
			fmt.Println(result.Verdict, result.Value, result.Verified)
		} else {
			fmt.Println(result.Reason)
		}
	}
	// Output:
	// member 0 true
	// nonmember -11 true
	// nonmember -huge true
	// column 4: found "p", but --kind member takes words in G_k, which has no p; try --kind word
}

func ExampleExplain() {
	explanation, err := core.Explain(context.Background(), core.KindMember, "a2^3 t^7", core.Options{}, 10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(explanation.Witness)
	// Output: (a2 t)^2 (a1 t) (a2 t) (a1 t)^3
}
