package schur

import "context"

func planSparse(context.Context, *System) (storage, error) { return nil, nil }
