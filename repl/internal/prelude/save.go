package prelude

import (
	"context"
	"fmt"

	"github.com/gosos-lab/gosos/repl/internal/render"
)

func save(ctx context.Context, v any, path string) error {
	if f, drawn, err := render.FigureOf(v); drawn || err != nil {
		if err != nil {
			return err
		}
		return f.Save(ctx, path)
	}
	switch v := v.(type) {
	case interface{ Save(string) error }: // a proof
		return v.Save(path)
	}
	return fmt.Errorf("%T cannot be saved: save takes a figure, a matrix, a proof, a model or the result of a solve", v)
}
