import json
import os
import sys

import pandas as pd
from serve import peak_bytes
from sklearn.linear_model import ElasticNet
from sklearn.model_selection import train_test_split
from sklearn.preprocessing import StandardScaler

NAMES = "longitude latitude age rooms bedrooms population households income value".split()

blocks = pd.read_csv(sys.argv[1], names=NAMES, dtype="float32")
ages = blocks["age"].value_counts().sort_index(ascending=False).head(5)

label = blocks["value"] / 100_000
raw = blocks[["bedrooms", "population", "households", "income"]].assign(
    rooms_per_household=blocks["rooms"] / blocks["households"],
    population_per_household=blocks["population"] / blocks["households"],
    bedrooms_per_room=blocks["bedrooms"] / blocks["rooms"],
)
features = StandardScaler(with_mean=False).fit_transform(raw)
print(features[:2])

train, test, train_label, test_label = train_test_split(features, label, test_size=0.2, random_state=123)
# MLlib divides the ridge part of its penalty by the label's deviation.
lasso, ridge = 0.3 * 0.8, 0.3 * 0.2 / train_label.std()
model = ElasticNet(alpha=lasso + ridge, l1_ratio=lasso / (lasso + ridge)).fit(train, train_label)
rmse = ((model.predict(train) - train_label) ** 2).mean() ** 0.5

print(model.coef_, model.intercept_, model.score(train, train_label))
print(model.predict(test[:5]), test_label[:5].to_numpy())
print(json.dumps([peak_bytes([os.getpid()]), [len(blocks), *ages.tolist()], float(rmse)]))
