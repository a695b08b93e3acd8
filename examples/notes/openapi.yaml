openapi: 3.1.0
info: { title: Notes, version: "1" }
paths:
  /notes:
    post:
      operationId: addNote
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Note" }
      responses:
        "201": { $ref: "#/components/responses/Note" }
        "400": { description: Not a note }
  /notes/{id}:
    get:
      operationId: getNote
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer, minimum: 1 }, example: 1 }
      responses:
        "200": { $ref: "#/components/responses/Note" }
        "4XX": { description: No such note }
components:
  schemas:
    Note:
      type: object
      required: [id, text]
      properties:
        id: { type: integer, readOnly: true }
        text: { type: string, minLength: 1, maxLength: 140 }
        pinned: { type: boolean }
  responses:
    Note:
      description: A note
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Note" }
