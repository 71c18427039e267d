"""What a heading means, in English, French, German, Spanish or Portuguese.

A heading is taken apart into notions: `Nome_escola`, `School name` and `Schulname` all are
{school, name}.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from busplanner.model.globe import METRES_IN
from busplanner.model.units import SECONDS_IN
from busplanner.model.words import folded

_SPELLINGS = {
    "stop": "stop stops busstop busstops halt station arret arrets haltestelle haltestellen "
    "bushaltestelle haltepunkt parada paradas paradero paragem ponto pickuppoint pickuplocation "
    "pointdarret pontodeonibus paradadeautobus",
    "school": "school schools ecole etablissement college schule schul schulhaus escuela colegio "
    "escola centroeducativo",
    "pupil": "pupil student child eleve enfant schuelerin schulerin alumno alumna estudiante "
    "nino aluno aluna estudante crianca home domicile residence residential resident physical",
    "pupils": "children pupils students kids riders passengers demand eleves enfants effectif "
    "effectifs kinder schuler schueler schulerinnen fahrgaste alumnos estudiantes ninos "
    "pasajeros alunos estudantes criancas passageiros load pax headcount boardings sus "
    "fahrschuler einsteiger montees alumnado studen",
    "bus": "bus buses vehicle vehicles coach vehicule autocar fahrzeug busse autobus autobuses "
    "vehiculo onibus autocarro veiculo plate immatriculation kennzeichen placa",
    "id": "id identifier identifiant kennung identificador",
    "code": "code codigo cod ref reference key fid objectid oid matricule matricula",
    "number": "number no nr num numero nummer n nro",
    "count": "count nb nbr anzahl zahl quantity qty quantite cantidad quantidade qtd qtde total",
    "name": "name names fullname title label libelle bezeichnung nome nomecompleto designation "
    "nombrecompleto denominacion denominacao designacao",
    "nom": "nom",
    "nombre": "nombre",
    "first": "firstname givenname forename prenom prenoms vorname nombres rufname primeironome "
    "nomeproprio",
    "last": "lastname surname familyname nomdefamille nachname familienname apellido apellidos "
    "sobrenome apelido",
    "both": "lastfirst firstlast",
    "other": "email mail courriel correo work office parent guardian mother father contact "
    "eltern responsable tutor responsavel fuel tank standing debout stehplatze teacher "
    "driverlicence",
    "mailing": "mailing postal",
    "second": "2",
    "suffix": "suffix zusatz hausnummernzusatz hausnummerzusatz complemento repetition",
    "description": "description desc descripcion descricao beschreibung",
    "class": "class grade form year yeargroup homeroom classe niveau klasse stufe jahrgang clase "
    "curso grado grupo turma serie ano",
    "kind": "kind",
    "type": "type typ art tipo genre category categorie kategorie categoria role",
    "lat": "lat latitude latitud breite breitengrad lati lattitude ylat",
    "lon": "lon lng long longitude longitud lange laenge langengrad laengengrad longi longtitude "
    "xlong xlon",
    "x": "x easting rechtswert ostwert",
    "y": "y northing hochwert nordwert",
    "point": "coordinates coordinate coords coord location position gps point geopoint geometry "
    "geom wkt coordonnees localisation geolocalisation koordinaten koordinate standort lage "
    "coordenadas coordenada ubicacion posicion localizacion localizacao posicao geolocation",
    "address": "address addr addressline streetaddress adresse anschrift wohnadresse direccion "
    "domicilio endereco morada",
    "street": "street streetname road rue voie strasse str calle rua logradouro",
    "house": "housenumber houseno streetnumber streetno house hausnummer hausnr hnr portal "
    "numeroderue numerodevoie",
    "postcode": "postcode zip zipcode postalcode codepostal cp plz npa postleitzahl codigopostal "
    "cep",
    "town": "town city village locality municipality ville commune localite ort wohnort stadt "
    "gemeinde ciudad localidad poblacion municipio cidade localidade",
    "walk": "walk walking marche apied fussweg gehweg gehdistanz caminata apie caminhada",
    "door": "door doortodoor d2d pickuptype porteaporte turzutur haustur puertaapuerta portaaporta",
    "start": "bell start starts begin debut sonnerie entree beginn unterrichtsbeginn inicio "
    "entrada timbre",
    "end": "end ends afternoon pm dismissal finish fin sortie ende "
    "schluss unterrichtsende salida saida fim "
    "termino",
    "seats": "seats capacity places capacite sieges platze plaetze sitzplatze sitzplaetze sitze "
    "kapazitat kapazitaet plazas asientos capacidad lotacao lugares assentos capacidade",
    "wheelchair": "wheelchair wheelchairs fauteuil fauteuils fauteuilroulant ufr rollstuhl "
    "rollstuhle rollstuehle silladeruedas sillasderuedas cadeiraderodas cadeirante cadeirantes",
    "driver": "driver chauffeur conducteur fahrer fahrerin conductor chofer motorista",
    "family": "family household famille foyer familie haushalt familia",
    "depot": "depot garage yard betriebshof cochera garagem",
    "profit": "profit",
    "deadline": "deadline",
    "regret": "regret",
    "route": "route tour line ligne circuit itineraire tournee linie ruta linea rota linha",
    "order": "order lfd lfdnr sequence seq ordre rang reihenfolge orden ordem sequencia",
    "from": "from source origin src de depart origine von origen desde origem",
    "to": "to target destination dest dst a vers arrivee nach ziel destino hasta para",
    "time": "time duration traveltime temps duree heure zeit dauer fahrzeit uhrzeit tiempo "
    "duracion hora horario tempo duracao",
    "length": "length weight distance dist longueur distanz entfernung distancia comprimento",
    "oneway": "oneway sensunique einbahn sentidounico",
    "": "of the du des d la le l der del da do dos das en em in assigned current maximum max "
    "maxi maximale maximaler maxima limit dd deg degrees decimal wgs 84 geo geographische "
    "geografische travel drive driving trajet viaje viagem und and et 1 am morning assises "
    "seated seating",
}
_NOTIONS = {word: notion for notion, words in _SPELLINGS.items() for word in words.split()}
_LONGEST = 60
_ALONE = {"de", "a"}
"""Words that are "from" and "to" on their own, and mere joints in a longer heading."""


class Meaning(NamedTuple):
    """The notions in the order written, how many words are unknown, and a unit that is named."""

    notions: tuple[str, ...]
    unknown: int
    unit: str | None


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    """Take a heading apart. Words in brackets count only as a unit or an order of axes."""
    if len(heading) > _LONGEST or heading.lstrip("-+")[:1].isdigit():
        return Meaning((), 1, None)
    main, _, aside = (
        heading.replace("[", "(").replace("°", "o ").replace("#", " no ").partition("(")
    )
    words, notions, unknown, unit = _words(main), [], 0, None
    words += [w for w in _words(aside) if _is_unit(w) or _NOTIONS.get(w) in ("lat", "lon")]
    alone = len(words) == 1
    while words:
        size = next((n for n in (4, 3, 2, 1) if "".join(words[:n]) in _NOTIONS), 1)
        word, words = "".join(words[:size]), words[size:]
        if _is_unit(word):
            unit = word
        elif (found := _notions_in(word)) is None:
            unknown += 1
        elif alone or word not in _ALONE:
            notions += found
    return Meaning(tuple(dict.fromkeys(filter(None, notions))), unknown, unit)


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    return re.findall(r"d2d|[^\W\d_]+|\d+", folded(spaced))


def _is_unit(word: str) -> bool:
    return word in METRES_IN or word in SECONDS_IN or word == "units"


def _notions_in(word: str) -> list[str] | None:
    """A word's notion, or those of the two words that it is run together from."""
    if word in _NOTIONS:
        return [_NOTIONS[word]]
    for cut in range(len(word) - 1, 0, -1):
        head, tail = word[:cut], word[cut:]
        for part in (tail, tail.removeprefix("s"), tail.removeprefix("n")):
            pair = [_NOTIONS.get(head), _NOTIONS.get(part)]
            short = [w for w in (head, part) if len(w) < 3 and w not in ("id", "nr", "no", "to")]
            if None not in pair and (not short or {*pair} in ({"x", "point"}, {"y", "point"})):
                return [_NOTIONS[head], _NOTIONS[part]]
    return None
